"""Whether time and memory grow in step with what is read: each input at its usual size, and at ten times that."""

from statistics import median

import numpy as np
from PIL import Image

from figures import SCREE, Figure, race

LIMIT = 13  # ten, and room for the caches


def profile(folder, scale):
    (path := folder / f"{scale}.yaml").write_text("size: 8\nsweep:\n\tseed:\n" + "".join(f"\t\t- “{i}”\n" for i in range(5000 * scale)))
    return [SCREE, "check", path]


def field(ending, save):
    def command(folder, scale):
        save(path := folder / f"{scale}.{ending}", np.random.default_rng(1).integers(0, 4000, (1000 * scale, 1000), np.uint16))
        return [SCREE, "convert", path, "-o", "out.npy"]
    return command


INPUTS = {
    "a profile of 5,000 values": profile,
    "a 1000² PNG": field("png", lambda path, levels: Image.fromarray(levels).save(path, compress_level=1)),
    "a 1000² Fortran .npy": field("npy", lambda path, levels: np.save(path, np.asfortranarray(levels, ">f8"))),
    "a 1000² .asc": field("asc", lambda path, levels: np.savetxt(path, levels, "%d", header=f"ncols 1000 nrows {len(levels)}", comments="")),
}


def figures(folder):
    for name, command in INPUTS.items():
        usual, tenfold = race([command(folder, 1), command(folder, 10)], folder, lambda place: None)
        yield Figure(f"ten times {name}, time", median(tenfold.seconds) / median(usual.seconds), "×", LIMIT)
        yield Figure(f"ten times {name}, memory", median(tenfold.peaks) / median(usual.peaks), "×", LIMIT)
