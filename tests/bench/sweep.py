"""Many small points, files and all, against GNU parallel's cost of merely starting as many commands."""

from statistics import median

from figures import SCREE, Figure, Speed, race

SIDE = 64


def sweep(folder, points):
    profile = folder / f"sweep-{points}.yaml"
    profile.write_text(f"size: {SIDE}\nsweep: {{seed: 1..{points}}}\n")
    return [SCREE, "run", profile, "-o", "run"]


def check(place):
    assert len((next(place.rglob("*.csv"), None) or place / "log").read_text().splitlines()) in (1001, 10001)


def figures(folder):
    peer = ["parallel", "--will-cite", "--joblog", "log", "true", ":::", *map(str, range(1000))]
    theirs, few, many = race([peer, sweep(folder, 1000), sweep(folder, 10000)], folder, check)
    yield Speed(f"1,000 points of {SIDE}², all cores", 1000 * SIDE**2, few.seconds, "GNU parallel", theirs.seconds, 1)
    yield Figure("10,000 points, time per point", median(b / a / 10 for a, b in zip(few.seconds, many.seconds)), "× that of 1,000", 1.5)
    yield Figure("10,000 points, memory", median(many.peaks) / median(few.peaks), "× that of 1,000", 1.5)
