"""scree measure, against NumPy's reading of the definitions."""

import numpy as np
import pytest

MEASURES = "hurst", "crease", "anisotropy", "spikes"
FIGURES = "min", "max", "mean", "std", "dimension", "spectral_slope", *MEASURES


def bends(z, dx, dy):
    padded = np.pad(z, 32, constant_values=np.nan)
    return (np.roll(padded, (dy, dx), (0, 1)) - 2 * padded + np.roll(padded, (-dy, -dx), (0, 1)))[32:-32, 32:-32]


def energy(z, dx, dy):
    return np.nanmean(bends(z, dx, dy) ** 2)


def crease(z):
    runs = bends(z, 1, 0)[:len(z) // 64 * 64, 1:-1].reshape(len(z) // 64, 64, -1).mean(axis=1)
    energies = np.nanmean(runs[:, ~np.isnan(runs).all(axis=0)] ** 2, axis=0)
    return np.sqrt(np.percentile(energies, 99) / np.median(energies))


def statistics(z):
    return {"min": np.nanmin(z), "max": np.nanmax(z), "mean": np.nanmean(z), "std": np.nanstd(z)}


def measures(z):
    lags = 4, 8, 16, 32
    steps = [energy(z, *step) for step in ((5, 0), (4, 3), (3, 4), (0, 5), (-3, 4), (-4, 3))]
    laplacian = bends(z, 1, 0) + bends(z, 0, 1)
    return {"hurst": np.polyfit(np.log(lags), np.log([energy(z, s, 0) + energy(z, 0, s) for s in lags]), 1)[0] / 2,
            "crease": max(crease(z), crease(z.T)),
            "anisotropy": np.sqrt(max(steps) / min(steps)),
            "spikes": np.nanmean((laplacian - np.nanmean(laplacian)) ** 4) / np.nanvar(laplacian) ** 2 - 3}


def measured(scree, z, *words):
    np.save(scree.folder / "field.npy", z.astype("<f4"))
    return scree.json("measure", "field.npy", *words)


def assert_agrees(report, expected):
    assert {name: report[name] for name in expected} == pytest.approx(expected, rel=1e-4, abs=1e-5)


@pytest.mark.parametrize("voids", [0, 40])
def test_the_figures_follow_their_definitions(scree, voids):
    z = scree.field("gen", "size=211x150", "interpolation=linear", "offset=aligned").astype(float)
    z.flat[np.random.default_rng(1).choice(z.size, voids, replace=False)] = np.nan
    report = measured(scree, z)
    assert_agrees(report, statistics(z) | measures(z) | {"dimension": 3 - report["hurst"], "voids": voids})
    assert (report["width"], report["height"], report["reasons"]) == (211, 150, {})


@pytest.mark.parametrize("slope", [-2.5, -5])
def test_the_slope_is_that_of_a_spectrum_made_by_numpy(scree, slope):
    frequency = np.hypot(*np.meshgrid(np.fft.rfftfreq(512), np.fft.fftfreq(512))).clip(1 / 512)
    noise = np.random.default_rng(1).normal(size=(8, 512, 512))
    z = np.fft.irfft2(np.fft.rfft2(noise) * frequency ** (slope / 2))[:, :400, :300]
    assert measured(scree, z)["spectral_slope"] == pytest.approx(slope, abs=0.12)


@pytest.mark.parametrize("shape", [("size=90x70", "frames=3", "evolve=1"), ("size=90x70x3",)])
def test_frames_and_planes_are_averaged(scree, shape):
    z = scree.field("gen", *shape).astype(float)
    report = scree.json("measure", input=scree("gen", *shape).stdout)
    each = [measures(plane) for plane in z]
    assert_agrees(report, statistics(z) | {name: np.mean([one[name] for one in each]) for name in MEASURES})
    assert report["frames"] * report["depth"] == 3


def test_keys_pick_a_part(scree):
    z = scree.field("gen", "size=100", "frames=3", "evolve=1")
    assert_agrees(measured(scree, z, "frame=2", "window=[10,20,70,50]"), statistics(z[2, 20:70, 10:80]))


NOISE = np.random.default_rng(1).normal(size=(80, 80))


@pytest.mark.parametrize("z, name, reason", [
    (np.ones((1, 1)), "hurst", "small"), (np.ones((80, 80)), "spectral_slope", "flat"), (NOISE[:1], "crease", "small"),
    (np.full((80, 80), np.nan), "mean", "void"), (NOISE * 1e30, "hurst", "large")])
def test_what_cannot_be_measured_has_a_reason(scree, z, name, reason):
    report = measured(scree, z)
    assert reason in report["reasons"][name]
    assert {figure for figure in FIGURES if report[figure] is None} == set(report["reasons"])
    table = scree("measure", "field.npy").text
    assert report["reasons"][name] in table and "nan" not in table


def test_the_table_says_what_the_json_does(scree):
    stream = scree("gen", "exact", "size=100").stdout
    table = dict(line.split()[:2] for line in scree("measure", input=stream).text.splitlines())
    report = scree.json("measure", input=stream)
    assert [float(table[name]) for name in FIGURES] == pytest.approx([report[name] for name in FIGURES], abs=1e-3)


def test_a_stream_that_ends_early_gives_no_figures(scree):
    done = scree("measure", input=scree("gen", "size=64", "frames=3", "evolve=1").stdout[:-100], status=1)
    assert done.stdout == b"" and "standard input" in done.errors
