"""`scree show`: pictures as text."""

import contextlib
import os

import numpy as np
import pytest
from PIL import Image

from program import SCREE
from terminal import Screen, Terminal


def shown(scree, *words, **options):
    return Screen(scree("show", *words, **options).text)


def test_truecolor_gives_each_pixel_back(scree):
    picture = np.random.default_rng(1).integers(0, 256, (20, 30, 3), np.uint8)
    Image.fromarray(picture).save(scree.folder / "a.png")
    assert np.array_equal(shown(scree, "a.png", "--mode=truecolor", "--cells=30x10").pixels(), picture)


@pytest.mark.parametrize("size, cells, expected", [("256", "80x24", (48, 24)), ("512x128", "80x24", (80, 10)), ("8", "20x50", (20, 10))])
def test_pixels_are_square(scree, size, cells, expected):
    scree.write("p.yaml", f"size: {size}")
    lines = shown(scree, "p.yaml", "--cells", cells, "--mode", "256").lines
    assert (len(lines[0]), len(lines)) == expected


@pytest.mark.parametrize("variables, mode", [
    ({"TERM": "xterm-256color", "COLORTERM": "truecolor"}, "truecolor"),
    ({"TERM": "xterm-256color"}, "256"),
    ({"TERM": "xterm-256color", "COLORTERM": "truecolor", "STY": "1.pts"}, "256"),
    ({"TERM": "linux"}, "16"),
    ({"TERM": "vt100"}, "ascii"),
    ({"TERM": "xterm-256color", "LC_ALL": "C"}, "ascii"),
    ({"TERM": "xterm-256color", "NO_COLOR": "1"}, "ascii"),
    ({"TERM": "vt100", "SCREE_COLOR": "16"}, "16"),
])
def test_the_mode_follows_the_terminal(scree, variables, mode):
    text = scree("show", "islands", **variables).text
    assert text == scree("show", "islands", "--mode", mode).text
    assert text.isascii() == ("\x1b" not in text) == (mode == "ascii") and len(set(text)) > 6


def test_a_profile_its_run_and_its_field_look_alike(scree):
    run = scree.run("size: 128\nseed: 3\noutputs: [png, npy]")
    flags = ["--mode=truecolor", "--cells=32x16"]
    expected = np.array(shown(scree, run, *flags).pixels(), float)
    stream = scree("gen", "size=128", "seed=3").stdout
    for other in shown(scree, "test.yaml", *flags), shown(scree, *flags, input=stream):
        assert np.abs(other.pixels() - expected).mean() < 8
    assert np.abs(shown(scree, "test.yaml", "seed=4", *flags).pixels() - expected).mean() > 20


def test_gen_previews_on_a_terminal(tmp_path):
    terminal = Terminal(tmp_path)
    try:
        terminal.start(SCREE, "gen", "seed=3")
        terminal.wait(lambda screen: len(screen.colours()) > 12)
        assert terminal.status() == 0 and "NUMPY" not in terminal.capture()
    finally:
        terminal.close()


def test_an_animation_plays_as_its_frames_do(scree):
    scree("gen", "size=16", "frames=3", "evolve=1", "-o", "sky.npy")
    scree("render", "sky.npy", "-o", "sky.apng")
    scree.write("frames.png", scree("render", "sky.npy").stdout)

    def played(name):
        ours, theirs = os.openpty()
        scree.start("show", name, "--cells", "16x8", "--mode", "ascii", "--fps", 1000, stdout=theirs).wait()
        os.close(theirs)
        text = b""
        # A pseudo-terminal gives its output in parts, and EIO after the last.
        with open(ours, "rb", buffering=0) as screen, contextlib.suppress(OSError):
            while part := screen.read(4096):
                text += part
        return text
    assert played("sky.apng") == played("frames.png") and played("sky.apng").count(b"\033[8A") == 2
