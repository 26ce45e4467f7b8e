"""One tile of land on a plain, from a file of heights to a PNG, against POV-Ray's height_field.

Both have the same camera, sun, shadows, ground fog and threads. Both trace one ray a pixel, and up to four more where
neighbours differ: in depth for scree, in colour for POV-Ray.
POV-Ray's ground is a gradient, with no light from the sky.
"""

import math
import os
import subprocess

import numpy
from figures import SCREE, Speed, race
from PIL import Image

WIDTH, HEIGHT = 1280, 720
RISE, FOG = 0.2, 0.2
USUAL_RISE = 0.4  # that scree gives a file of heights
ELEVATION, DISTANCE, TILT, FIELD_OF_VIEW = 25, 0.85, 2, 55
SUN_ELEVATION = 22  # in the west

KEYS = {
    "resolution": f"{WIDTH}x{HEIGHT}",
    "camera-elevation": ELEVATION,
    "camera-distance": DISTANCE,
    "camera-tilt": TILT,
    "field-of-view": FIELD_OF_VIEW,
    "sun-azimuth": 270,
    "sun-elevation": SUN_ELEVATION,
    "fog": FOG,
    "exaggeration": RISE / USUAL_RISE,
    "sea": "none",
    "beyond": "plain",
}


def scene(heights):
    """POV-Ray's x is east, y is up and z is north. Like scree's, the camera orbits the mean of the land's middle."""
    levels = numpy.asarray(Image.open(heights))
    rim = len(levels) // 5
    datum = RISE * levels[rim:-rim, rim:-rim].mean() / 65535
    elevation, pitch, sun = map(math.radians, (ELEVATION, TILT - ELEVATION, SUN_ELEVATION))
    up, north = datum + DISTANCE * math.sin(elevation), -DISTANCE * math.cos(elevation)
    return f"""#version 3.7;
        global_settings {{ assumed_gamma 1 }}
        camera {{ location <0, {up}, {north}> right x * {WIDTH / HEIGHT} angle {FIELD_OF_VIEW}
                  look_at <0, {up + math.sin(pitch)}, {north + math.cos(pitch)}> }}
        light_source {{ 1000 * <{-math.cos(sun)}, {math.sin(sun)}, 0> rgb <2.4, 2, 1.6> parallel point_at 0 }}
        background {{ rgb <0.2, 0.35, 0.65> }}
        fog {{ fog_type 2 distance {1 / FOG} rgb <0.5, 0.6, 0.75> fog_offset {datum - 0.05} fog_alt 0.22 }}
        union {{
            height_field {{ png "{heights}" gamma 1 smooth translate <-0.5, 0, -0.5> scale <1, {RISE}, 1> }}
            plane {{ y, 0 }}
            pigment {{ gradient y scale {RISE} translate -0.001 * y color_map {{
                [0.5 rgb <0.06, 0.1, 0.03>] [0.62 rgb <0.2, 0.18, 0.16>] [0.7 rgb 0.8] }} }}
            finish {{ ambient 0.25 diffuse 1 }}
        }}"""


def commands(folder, threads):
    heights = folder / "heights.png"
    subprocess.run([SCREE, "gen", "size=1024", "seed=5", "-o", heights], check=True)
    # scree scales the least and greatest heights, and POV-Ray 0 and 65535, so they are made the same.
    levels = numpy.asarray(Image.open(heights), float)
    Image.fromarray(((levels - levels.min()) / numpy.ptp(levels) * 65535).astype(numpy.uint16)).save(heights)
    (folder / "land.pov").write_text(scene(heights))
    quality = [f"+W{WIDTH}", f"+H{HEIGHT}", "+A0.1", "+AM1", "+R2", "-J"]
    keys = [f"{key}={value}" for key, value in KEYS.items()]
    return [
        ["povray", f"+I{folder}/land.pov", "+Opicture.png", *quality, f"+WT{threads}", "-D", "-V"],
        [SCREE, "render", "mountain", *keys, heights, "-o", "picture.png", f"--jobs={threads}"],
    ]


def check(place):
    with Image.open(place / "picture.png") as picture:
        assert picture.size == (WIDTH, HEIGHT) and numpy.asarray(picture.convert("L")).std() > 20


def figures(folder):
    for threads in sorted({1, len(os.sched_getaffinity(0))}):
        theirs, ours = race(commands(folder, threads), folder, check)
        work = f"{WIDTH}×{HEIGHT} from 1024², {threads} thread{'s' * (threads > 1)}"
        yield Speed(work, WIDTH * HEIGHT, ours.seconds, "POV-Ray", theirs.seconds, target=4)
