"""Runs that share results through the cache give the files that they give without it."""

import json

import pytest

from program import products

pytestmark = pytest.mark.threads

LAND = {"size": 48, "field": {"steps": ["erode", "lakes", {"plant": {"spacing": 0.02}}]}, "outputs": ["png", "npy"]}
FLOOD = {"size": 32, "frames": 4, "field": {"steps": ["fill", "shallow-water"]}, "outputs": ["png", "raw"]}
MOUNTAIN = {"kind": "mountain", "resolution": "48x27"}

SWEEPS = {
    "view": LAND | {"sweep": {"view.sun-azimuth": [0, 90, 180], "seed": [1, 2, 3]}},
    "late step": LAND | {"sweep": {"field.steps.1.fullness": [0.5, 1], "view.palette": ["terrain", "grey"]}},
    "rise and range": LAND | {"sweep": {"field.rise": [0.1, 0.4], "field.range": ["auto", "fit", [-2, 2]]}},
    "camera": LAND | {"view": MOUNTAIN, "sweep": {"view.camera-azimuth": [0, 90, 180]}},
    "simulation": FLOOD | {"sweep": {"view.palette": ["terrain", "grey"], "frame": ["all", 2, 6]}},
    "moving, fitted": {"size": 32, "frames": 9, "field": {"evolve": 1, "range": "fit", "steps": ["fill"]}},
}


@pytest.mark.parametrize("name", SWEEPS)
def test_the_cache_changes_no_byte(scree, name):
    profile = json.dumps(SWEEPS[name])
    without = products(scree.run(profile, "-j", 3, "-o", "without", SCREE_CACHE_MB="0"))
    assert products(scree.run(profile, "-j", 3, "-o", "roomy")) == without
    assert products(scree.run(profile, "-j", 3, "-o", "tight", SCREE_CACHE_MB="0.04")) == without


def test_shards_of_a_reordered_sweep_make_each_point_once(scree):
    profile = scree.write("p.yaml", json.dumps(SWEEPS["view"]))
    made = [scree.json("run", profile, "--shard", f"{i}/4", "-o", "parts")["made"] for i in range(4)]
    assert sum(made) == 9 and products(scree.folder / "parts") == products(scree.run(profile, "-o", "whole"))


def test_the_memory_estimate_counts_the_cache_only_where_there_is_one(scree):
    def memory(sweep, **variables):
        return scree.json("check", "valleys", "--sweep", sweep, **variables)[0]["memory"]

    alone = memory("seed=1,2")
    assert memory("view.sun-azimuth=0,90") > alone
    assert memory("view.sun-azimuth=0,90", SCREE_CACHE_MB="10") == pytest.approx(alone + 10e6, abs=1)
