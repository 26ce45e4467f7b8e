"""Frames, and the sheets and animations that are bound from them."""

import subprocess

import numpy as np
import pytest
from PIL import Image, ImageSequence

from program import SANITIZED, SCREE, pixels, products
from terminal import Terminal

DRIFT = "{size: 128x64, frames: 6, field: {evolve: 0.5, wind: [-1, 0], loop: true}, view: map}"
GAP = 10


def tile(sheet, row, column, width=128, height=64):
    """A picture of a sheet, and the strip that holds its label."""
    top, left = GAP + row * (height + 3 * GAP), GAP + column * (width + GAP)
    box = sheet[top:top + height + 3 * GAP, left:left + width]
    return box[:height], box[height:]


@pytest.mark.parametrize("palette", ["terrain", "grey"])
def test_an_animation_holds_the_frames(scree, palette):
    run = scree.run(DRIFT, "outputs=[{apng: {fps: 20}}]", f"view.palette={palette}")
    subprocess.run(["pngcheck", "-q", run / "animation.png"], check=True)
    with Image.open(run / "animation.png") as animation:
        assert (animation.n_frames, animation.info["duration"], animation.info["loop"]) == (6, 50, 0)
        for i, frame in enumerate(ImageSequence.Iterator(animation)):
            assert np.array_equal(np.array(frame), pixels(run / f"picture-{i:04}.png"))


def test_a_sheet_holds_the_frames_with_their_labels(scree):
    run = scree.run(DRIFT, "outputs=sheet")
    tiles = [tile(pixels(run / "sheet.png"), *divmod(i, 3)) for i in range(6)]
    for i, (picture, _) in enumerate(tiles):
        assert np.array_equal(picture, pixels(run / f"picture-{i:04}.png"))
    assert len({label.tobytes() for _, label in tiles}) == 6


def test_a_sheet_of_too_many_takes_an_even_spread(scree):
    run = scree.run(DRIFT, "outputs=[{sheet: {limit: 2, columns: 1}}]")
    assert np.array_equal(tile(pixels(run / "sheet.png"), 1, 0)[0], pixels(run / "picture-0003.png"))


def test_a_sweeps_sheet_has_a_row_for_each_run_of_its_last_key(scree):
    run = scree.run("{size: 128x64, outputs: [sheet], sweep: {seed: 1..2, field.hurst: [0.2, 0.4, 0.6, 0.8]}}")
    assert np.array_equal(tile(pixels(run / "sheet.png"), 1, 3)[0], pixels(run / "0007-seed-2-hurst-0.8/picture.png"))
    assert list(run.rglob("sheet.png")) == [run / "sheet.png"]


def test_albums_are_the_same_from_shards_and_after_a_loss(scree):
    words = DRIFT, "outputs=[sheet, apng]", "--sweep", "seed=1,2"
    whole = products(scree.run(*words, "-o", "whole"))
    for shard in range(3):
        run = scree.run(*words, "-o", "shards", "--shard", f"{shard}/3")
    assert products(run) == whole
    for lost in "sheet.png", "0000-seed-1/animation.png", "0001-seed-2/picture-0002.png":
        (run / lost).unlink()
        assert products(scree.run(*words, "-o", "shards")) == whole


def test_one_frame_alone_equals_that_frame_of_the_sequence(scree):
    words = "clouds", "size=64", "view.resolution=64x36", "outputs=[png, {npy: {layer: field}}]"
    whole, alone = scree.run(*words), scree.run(*words, "frame=10")
    assert np.array_equal(pixels(alone / "picture.png"), pixels(whole / "picture-0010.png"))
    assert np.load(alone / "field.npy").tobytes() == np.load(whole / "field.npy")[10].tobytes()


@pytest.mark.skipif(SANITIZED, reason="a sanitizer holds freed memory back")
def test_memory_does_not_grow_with_the_frames(scree):
    def peak(frames):
        words = "run", scree.write("p.yaml", DRIFT), "size=256", f"frames={frames}", "outputs=[npy, apng, {sheet: {limit: 9}}]"
        return int(scree(*words, before=["time", "-f", "%M"]).errors.split()[-1])
    assert peak(160) < peak(16) + 8000  # kB; the 144 more frames are 38,000


def test_show_plays_in_place_until_it_is_stopped(scree):
    scree.write("p.yaml", DRIFT)
    terminal = Terminal(scree.folder)
    try:
        terminal.start(SCREE, "show", "p.yaml", "--loop", "--fps=50", "--cells=40x10")
        seen = set()
        screen = terminal.wait(lambda screen: seen.add(str(screen.pixels())) or (len(seen) > 4 and screen))
        assert len(screen.pixels()) == 20
        terminal.press("C-c")
        assert terminal.status() == 130
    finally:
        terminal.close()
