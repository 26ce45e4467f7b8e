"""A step that needs the frame before, through runs, shards and resuming."""

import numpy as np

from program import products

FLOOD = "flood", "size=48", "frames=12", "outputs=[png, {npy: {layer: 'field:water'}}]"


def water(run):
    return np.squeeze([np.load(path) for path in sorted(run.glob("*.npy"))])


def test_one_frame_alone_equals_that_frame_of_the_flood(scree):
    whole, alone = scree.run(*FLOOD, "-o", "whole"), scree.run(*FLOOD, "frame=10", "-o", "alone")
    assert np.array_equal(water(alone), water(whole)[10])
    assert not np.array_equal(water(alone), water(whole)[9])
    assert [path.read_bytes() for path in alone.glob("*.png")] == [(whole / "picture-0010.png").read_bytes()]


def test_a_flood_is_the_same_from_shards_and_after_a_loss(scree):
    words = *FLOOD, "--sweep", "seed=1,2"
    whole = products(scree.run(*words, "-o", "whole"))
    for shard in range(3):
        run = scree.run(*words, "-o", "shards", "--shard", f"{shard}/3")
    assert products(run) == whole
    for lost in "0000-seed-1/picture-0007.png", "0001-seed-2/picture-0000.png", "0001-seed-2/picture-0011.png":
        (run / lost).unlink()
    assert products(scree.run(*words, "-o", "shards")) == whole


def test_a_flood_does_not_depend_on_the_threads(scree):
    words = *FLOOD, "size=400x200", "frames=2", "field.steps.0.duration=0.5"
    assert products(scree.run(*words, "-j", 1, "-o", "one")) == products(scree.run(*words, "-j", 3, "-o", "three"))


def test_voids_are_walls(scree):
    ground = np.tile(np.linspace(1, 0, 40, dtype=np.float32), (8, 1))
    ground[:, 20] = np.nan
    np.save(scree.folder / "ground.npy", ground)
    depths = water(scree.run("{frames: 4, field: {method: file, path: ground.npy, steps: [shallow-water: {level: 2}]}}",
                             FLOOD[-1]))
    assert depths[-1, :, 19].all() and not depths[:, :, 20:].any()
    assert np.allclose(depths.sum(axis=(1, 2)), depths[0].sum(), rtol=1e-4)
