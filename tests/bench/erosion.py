"""Erosion and drainage: the time that a cell takes as the field grows, and a whole landscape at 1024²."""

import resource
import subprocess
from statistics import median

from figures import SCREE, Figure, Speed, measure

STEPS = ["erode kind=thermal", "erode kind=hydraulic", "erode kind=fluvial", "fill", "rivers"]
SIZES = (512, 1024, 2048)
TURNS = 3


def cpu_seconds(*words):
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    subprocess.run([SCREE, *words, "-j1"], stdout=subprocess.DEVNULL, check=True)
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


def figures(folder):
    for size in SIZES:
        subprocess.run([SCREE, "gen", f"size={size}", "-o", folder / f"{size}.npy"], check=True)
    for step in STEPS:
        turns = [[cpu_seconds("apply", *step.split(), folder / f"{size}.npy") / size**2 for size in SIZES]
                 for _ in range(TURNS)]
        smallest, *others = zip(*turns)
        for size, seconds in zip(SIZES[1:], others):
            yield Speed(f"{step}, {size}²", 1, seconds, "512²", smallest, 0.6)
    for name, limit in ("valleys", 5), ("world", 15):
        runs = [measure([SCREE, "run", name, "-j2", "-o", f"{name}-{turn}"], folder)[0] for turn in range(TURNS)]
        yield Figure(f"the profile {name}, at 1024²", median(runs), " s", limit)
