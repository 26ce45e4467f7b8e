"""Erosion and drainage, on a fractal, on one with voids, and on a real tile."""

import os
from pathlib import Path

import numpy as np
import pytest

WAYS = [(y, x) for y in (-1, 0, 1) for x in (-1, 0, 1) if y or x]
KINDS = ["fluvial", "hydraulic", "thermal"]
RISE = 0.4


class Land:
    """Runs steps on an array, whose range is `span` long."""

    def __init__(self, scree, ground):
        self.scree, self.ground = scree, ground.astype(np.float32)
        self.low = float(np.nanmin(ground))
        self.span = float(np.nanmax(ground)) - self.low or 1.0
        np.save(scree.folder / "land.npy", self.ground)

    def after(self, steps, *products):
        field = f"{{method: file, path: land.npy, rise: {RISE}, range: [{self.low}, {self.low + self.span}], steps: [{steps}]}}"
        return layers(self.scree, f"field: {field}", *products)


def layers(scree, keys, *products):
    outputs = ", ".join(["npy"] + [f"npy: {{layer: 'field:{name}'}}" for name in products])
    run = scree.run(f"{keys}\noutputs: [{outputs}]\n")
    return [np.load(run / "field.npy")] + [np.load(next(run.glob(f"*{name}.npy"))) for name in products]


@pytest.fixture(params=["fractal", "voids", "tile"])
def land(request, scree):
    if request.param == "tile":
        if "SCREE_TEST_DATA" not in os.environ:
            pytest.skip("SCREE_TEST_DATA names no folder of samples")
        tile = scree.field("convert", Path(os.environ["SCREE_TEST_DATA"]) / "N44W072.hgt", "-o", "-")
        return Land(scree, tile[::len(tile) // 200, ::len(tile) // 200])
    ground = scree.field("gen", "size=180x150", "seed=3")
    if request.param == "voids":
        ground[40:60, 100:131] = ground[::37, ::23] = np.nan
    return Land(scree, ground)


def shifted(a, y, x, beyond=np.nan):
    return np.pad(a, 1, constant_values=beyond)[1 + y:1 + y + a.shape[0], 1 + x:1 + x + a.shape[1]]


def neighbours(a, beyond=np.nan):
    return np.array([shifted(a, y, x, beyond) for y, x in WAYS])


def outlets(ground):
    """Voids, and samples beside one or on the edge."""
    return np.isnan(ground) | np.isnan(neighbours(ground)).any(0)


def pits(ground):
    return ~outlets(ground) & ~(neighbours(ground) < ground).any(0)


def spill_levels(ground):
    """By relaxation, which shares nothing with a priority flood."""
    level = np.where(outlets(ground), ground, np.inf)
    while True:
        lower = np.fmin(level, np.maximum(ground, np.fmin.reduce(neighbours(level))))
        if np.array_equal(lower, level, equal_nan=True):
            return level
        level = lower


def steepest(land, ground):
    scale = RISE * ground.shape[1] / land.span
    return np.degrees(np.arctan(scale * max(np.nanmax(shifted(ground, *way) - ground) / np.hypot(*way) for way in WAYS)))


def assert_accounted(land, ground, sediment):
    change = (ground - land.ground).astype(float)
    assert np.array_equal(np.isnan(ground), np.isnan(land.ground)) and np.nanmean(abs(change)) > 1e-3 * land.span
    assert abs(np.nanmean(change)) < 1e-6 * land.span
    assert sediment.min() >= 0 and np.nanmax(change - sediment) < 1e-5 * land.span
    assert np.average(np.nan_to_num(land.ground), weights=sediment) < np.nanmean(land.ground[change < 0])


def test_thermal_erosion_keeps_the_mass_and_ends_under_the_angle(land):
    for angle, iterations in (30, 40), (15, 1):
        ground, sediment = land.after(f"erode: {{kind: thermal, angle: {angle}, iterations: {iterations}}}", "sediment")
        assert steepest(land, land.ground) > 50 and steepest(land, ground) == pytest.approx(angle, abs=0.05)
        assert_accounted(land, ground, sediment)


def test_a_tower_slumps_into_a_round_cone(scree):
    y, x = np.mgrid[-64:64, -64:64]
    ground, = Land(scree, np.hypot(x, y) < 10).after("erode: {kind: thermal, iterations: 400}")
    ring = ground[abs(np.hypot(x, y) - 20) < 0.3]
    assert ring.min() > 0.02 and np.ptp(ring) < 0.015


def test_stable_ground_stays_as_it_is(land):
    assert np.array_equal(land.after("erode: {kind: thermal, angle: 89}")[0], land.ground, equal_nan=True)


def test_hydraulic_erosion_accounts_for_its_sediment(land):
    assert_accounted(land, *land.after("erode: {kind: hydraulic, angle: 89}", "sediment"))


def test_streams_cut_valleys_that_drain(land):
    ground, flow = land.after("erode: {sea: none}", "flow")
    assert np.array_equal(np.isnan(ground), np.isnan(land.ground)) and np.nanmax(ground) < np.nanmax(land.ground)
    assert pits(ground).sum() < pits(land.ground).sum() / 2
    hollow = neighbours(ground).mean(0) - ground
    assert np.nanmean(hollow[flow > 0.002]) > 0 > np.nanmean(hollow[flow < 1.5 / ground.shape[1] ** 2])


@pytest.mark.parametrize("kind", KINDS)
def test_a_preview_resembles_the_full_result(scree, kind):
    def change(size):
        before, after = (layers(scree, f"size: {size}\nfield: {{meshes: 6, steps: [{step}]}}")[0]
                         for step in ("", f"erode: {{kind: {kind}, angle: 20}}"))
        return (after - before)[::size // 128, ::size // 128].ravel()

    assert np.corrcoef(change(128), change(384))[0, 1] > 0.8


def test_after_fill_every_cell_drains(land):
    ground, sediment = land.after("fill: {sea: none}", "sediment")
    assert pits(land.ground).any() and not pits(ground).any()
    np.testing.assert_allclose(ground, spill_levels(land.ground), atol=1e-4 * land.span)
    np.testing.assert_allclose(sediment, np.nan_to_num(ground - land.ground), atol=1e-6 * land.span)


def test_lakes_stand_level_with_where_they_spill(land):
    ground, water = land.after("lakes: {sea: none, area: 0}", "water")
    assert np.array_equal(ground, land.ground, equal_nan=True) and water.max() > 0
    np.testing.assert_allclose(ground + water, spill_levels(ground), atol=1e-6 * land.span)
    _, less = land.after("lakes: {sea: none, area: 0.001, fullness: 0.5}", "water")
    assert (less <= water).all() and 0 < less.sum() < water.sum() / 2


def reached(seeds, through):
    while ((grown := through & neighbours(seeds, False).any(0) | seeds) != seeds).any():
        seeds = grown
    return seeds


@pytest.mark.parametrize("before", ["", "erode, lakes,"])
def test_rivers_reach_the_sea_a_lake_or_the_edge(land, before):
    sea = land.low + 0.1 * land.span
    ground, water, flow = land.after(f"{before} rivers: {{sea: {sea}}}", "water", "flow")
    rivers, ends = (flow >= 0.001) & (ground > sea), outlets(ground) | (ground <= sea)
    assert rivers.sum() > 500 and np.array_equal(np.isnan(ground), np.isnan(land.ground))
    assert (water[rivers] > 0).all() and reached(ends, water > 0)[rivers].all()
    assert (neighbours(flow, 0) > flow).any(0)[rivers & ~ends].all()


def test_rivers_add_to_lakes(land):
    (_, lakes), (ground, water) = land.after("lakes", "water"), land.after("lakes, rivers", "water")
    assert (water >= lakes).all() and (water > 0).sum() > (lakes > 0).sum() > 0
    assert np.array_equal(ground[lakes > 0], land.ground[lakes > 0])


def test_a_river_widens_and_falls_downstream(scree):
    y, x = np.mgrid[:256, :256]
    valley = Land(scree, 2 * abs(x - 128) - y / 2 + 3 * np.sin(y / 4))
    ground, water = valley.after("rivers: {sea: none, width: 0.02, area: 0.01}", "water")
    widths = (water[:, 108:148] > 0).sum(1)[32:224].reshape(3, -1).mean(1)
    assert (np.diff(widths) > 1).all()
    surface = (ground + water)[32:224, 128]
    assert np.diff(surface).max() < 0.002 * valley.span < np.diff(valley.ground[:, 128]).max() * 4


def test_rivers_wind_over_flats(scree):
    _, flow = Land(scree, np.zeros((256, 256))).after("fill, rivers: {sea: none}", "flow")
    runs = np.array([flow >= 0.002] * len(WAYS))
    for _ in range(15):
        runs &= np.array([shifted(run, *way, False) for run, way in zip(runs, WAYS)])
    assert (flow >= 0.002).sum() > 1000 and runs.sum() < 0.01 * (flow >= 0.002).sum()


@pytest.mark.parametrize("kind", KINDS)
def test_a_periodic_field_keeps_no_seam(scree, kind):
    steps = f"[erode: {{kind: {kind}, sea: none}}, rivers: {{sea: none}}]"
    ground, flow = layers(scree, f"size: 128\nfield: {{periodic: true, steps: {steps}}}", "flow")
    assert flow.max() == pytest.approx(1)
    for axis in 0, 1:
        jumps = abs(ground - np.roll(ground, 1, axis)).mean(1 - axis)
        assert jumps[0] < 1.3 * max(jumps[1], jumps[-1])
