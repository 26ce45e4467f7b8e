"""A field far larger than the memory that writes it. The peer only copies zeros to a file of the same size."""

from figures import SCREE, Memory, Speed, race

SIDE = 16384
BYTES = 4 * SIDE**2


def check(place):
    assert [path.stat().st_size for path in place.rglob("*.raw")] == [BYTES]


def figures(folder):
    profile = folder / "large.yaml"
    profile.write_text(f"size: {SIDE}\noutputs: [raw]\n")
    peer = ["dd", "if=/dev/zero", "of=zeros.raw", "bs=4M", f"count={BYTES >> 22}", "status=none"]
    commands = [[SCREE, "gen", f"size={SIDE}", "-o", "field.raw"], [SCREE, "run", profile, "-o", "run"]]
    theirs, *results = race([peer, *commands], folder, check)
    for command, ours in zip(commands, results):
        work = f"{SIDE}² to raw, scree {command[1]}"
        yield Memory(f"{work}, memory", ours.peaks, BYTES, limit=128e6)
        yield Speed(f"{work}, all cores", SIDE**2, ours.seconds, "dd", theirs.seconds)
