"""Two threads against one, in whole runs that write 16-bit PNGs."""

from figures import SCREE, Speed, race

WORKS = {
    "one field of 16384²": ("size: 16384", 16384**2),
    "2,000 fields of 256²": ("size: 256\nsweep: {seed: 1..2000}", 2000 * 256**2),
}
TURNS = 15  # the target is within a tenth of the limit, and on a shared machine single turns vary by more


def check(place):
    assert (place / "run/results.csv").exists()


def figures(folder):
    for work, (keys, samples) in WORKS.items():
        (profile := folder / "work.yaml").write_text(f"{keys}\noutputs: [png16]\n")
        commands = [[SCREE, "run", profile, "-o", "run", f"-j{threads}"] for threads in (1, 2)]
        one, two = race(commands, folder, check, TURNS)
        yield Speed(f"{work}, two threads", samples, two.seconds, "one thread", one.seconds, 1.8)
