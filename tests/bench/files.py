"""From a profile or a raw file to a PNG on disk, on two cores."""

import os
import subprocess
from pathlib import Path

from figures import SCREE, TURNS, Figure, Speed, measure, race

SIDE = 4096
LIBPNG = Path(os.environ["BENCH"]).with_name("libpng")


def heights(folder):
    (folder / "heights.yaml").write_text(f"size: {SIDE}\noutputs: [png16]\n")
    measure([SCREE, "gen", f"size={SIDE}", "-o", "heights.r16"], folder)
    ours, theirs = [], []
    for turn in range(TURNS):
        seconds, size = map(float, subprocess.check_output([LIBPNG, folder / "heights.r16", str(SIDE)]).split())
        theirs.append(seconds)
        ours.append(measure([SCREE, "run", "heights.yaml", "-j2", "-o", f"run-{turn}"], folder)[0])
    yield Speed(f"profile to {SIDE}² 16-bit PNG", SIDE**2, ours, "libpng's encoding", theirs, 15)
    yield Figure("that file's size", (folder / "run-0/height.png").stat().st_size / size, "× libpng's", 1.1)


def relief(folder):
    def check(place):
        assert (place / "relief.png").stat().st_size > SIDE**2 / 4

    raw = folder / "field.raw"
    measure([SCREE, "gen", f"size={SIDE}", "-o", raw], folder)
    peer = ["gdaldem", "hillshade", "-q", "-of", "PNG", "-z", str(0.2 * SIDE), raw, "relief.png"]  # the same slopes
    theirs, ours = race([peer, [SCREE, "render", "relief", "palette=grey", raw, "-j2", "-o", "relief.png"]], folder, check)
    yield Speed(f"{SIDE}² raw to grey relief PNG", SIDE**2, ours.seconds, "gdaldem", theirs.seconds, 4)


def figures(folder):
    yield from heights(folder)
    yield from relief(folder)
