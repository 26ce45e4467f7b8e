"""Fields far larger than the memory that writes them. The peer only copies zeros to a file of the same size."""

from statistics import median

from figures import SCREE, Figure, Memory, Speed, brief, race

SMALL, LARGE, HUGE = 4096, 16384, 32768


def check(place):
    assert [path.stat().st_size for path in place.rglob("*.raw")] in [[4 * side**2] for side in (SMALL, LARGE, HUGE)]


def run(folder, side, outputs):
    (profile := folder / f"{side}.yaml").write_text(f"size: {side}\noutputs: {outputs}\n")
    return [SCREE, "run", profile, "-o", "run"]


def figures(folder):
    peer = ["dd", "if=/dev/zero", "of=zeros.raw", "bs=4M", f"count={4 * LARGE**2 >> 22}", "status=none"]
    theirs, ours = race([peer, run(folder, LARGE, "[raw]")], folder, check)
    yield Memory(f"{LARGE}² to raw, memory", ours.peaks, 4 * LARGE**2, limit=128e6)
    yield Speed(f"{LARGE}² to raw, all cores", LARGE**2, ours.seconds, "dd", theirs.seconds)

    small, huge = race([run(folder, side, "[raw, png16]") for side in (SMALL, HUGE)], folder, check)
    yield Memory(f"{HUGE}² to raw and PNG, memory", huge.peaks, 4 * HUGE**2, limit=128e6)
    each = median(b / HUGE**2 / (a / SMALL**2) for a, b in zip(small.seconds, huge.seconds))
    unit = f"× that of {SMALL}², at {brief(HUGE**2 / median(huge.seconds) / 1e6)} million samples/s"
    yield Figure(f"{HUGE}² to raw and PNG, time per sample", each, unit, 1.25)
