"""What the cache saves: in a sweep, with a fitted range, and in the workstation. The peer is the same work alone."""

import resource
import subprocess
from statistics import median

from figures import SCREE, TURNS, Figure, Memory, brief, race
from workstation import Workstation

SUNS = "view.sun-azimuth=0,45,90,135,180,225,270,315"
ORBIT_PRESSES = 24  # turn the camera all the way round
EDIT_PRESSES = 9  # of an arrow in the form; they must not take its value to a limit
CACHE_MB = 40


def cpu_seconds(folder, name, *words):
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run([SCREE, "run", "valleys", *words, "-o", name], cwd=folder, check=True, capture_output=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def batches(folder):
    sweeps, fits = [], []
    for turn in range(TURNS):
        one = cpu_seconds(folder, f"one-{turn}")
        sweeps.append(cpu_seconds(folder, f"sweep-{turn}", "--sweep", SUNS) / one)
        fits.append(cpu_seconds(folder, f"fit-{turn}", "field.range=fit") / one)
    yield Figure("valleys under 8 suns, CPU time", median(sweeps), "× one point's", 1.6)
    yield Figure("valleys with range: fit, CPU time", median(fits), "× auto's", 1.2)


def world_text(folder):
    subprocess.run([SCREE, "run", "world", "size=32", "outputs=[]", "-o", "world"], cwd=folder, check=True,
                   capture_output=True)
    return (folder / "world/profile.yaml").read_text().replace("size: 32\n", "size: 1024\n")


def milliseconds(folder, profile, opening, key, presses):
    """From a key to the last byte of its sharp picture. `opening` are the keys that lead to where it works."""
    workstation = Workstation(folder, profile)
    workstation.crawl(opening, 1.5, rate=1e9)
    times = []
    for _ in range(presses):
        seconds = workstation.press(key)[0]
        times.append(seconds)
        workstation.crawl(b"", 0.1, rate=1e9)
    workstation.close()
    return 1000 * median(times)


def form_key(name):
    """Leaves full screen, goes into the form, and finds a key."""
    return b"f\r/" + name + b"\r"


def workstation_figures(folder):
    profile = world_text(folder)
    right = b"\x1bOC"
    changes = {
        "camera": (b"", b"]", ORBIT_PRESSES),
        "palette": (b"", b"p", EDIT_PRESSES),
        "sun": (form_key(b"sun-azimuth"), right, EDIT_PRESSES),
    }
    for name, keys in changes.items():
        yield Figure(f"world, a change of {name}", milliseconds(folder, profile, *keys), " ms", 60)
    late = milliseconds(folder, profile, form_key(b"spacing"), right, EDIT_PRESSES)
    first = milliseconds(folder, profile, form_key(b"hurst"), right, EDIT_PRESSES)
    yield Figure("world, a change to its last step", late / first, f"× one to its method ({brief(first)} ms)", 0.5)


def check(place):
    assert (place / "run/run.json").exists()


def memory_figures(folder):
    """The sweep has 30 results of 12 MB that it could keep."""
    sweep = [SCREE, "run", "valleys", "field.steps=[lakes]", "outputs=png", "-o", "run",
             "--sweep", "seed=1..30", "--sweep", "view.sun-azimuth=0,90"]
    without, limited = race([["env", f"SCREE_CACHE_MB={size}", *sweep] for size in (0, CACHE_MB)], folder, check, 3)
    added = median(b - a for a, b in zip(without.peaks, limited.peaks)) / 1e6
    yield Figure(f"memory added by a cache of {CACHE_MB} MB", added, " MB", CACHE_MB)

    side = 16384
    streamed, = race([[SCREE, "run", "valleys", "field.steps=[]", f"size={side}", "outputs=raw", "field.range=fit",
                       "-o", "run"]], folder, check, 3)
    yield Memory(f"{side}² streamed with range: fit, memory", streamed.peaks, 4 * side**2, limit=64e6)


def figures(folder):
    yield from batches(folder)
    yield from workstation_figures(folder)
    yield from memory_figures(folder)
