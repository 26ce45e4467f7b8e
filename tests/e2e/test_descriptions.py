"""A field keeps its description and its by-products through pipes and files, so they give what a profile gives."""

import io
import json
import os
import re
import subprocess

import numpy as np
import pytest
from PIL import Image, PngImagePlugin

from program import SCREE, pixels


def registry(*words):
    listed = subprocess.check_output([SCREE, "complete", "--", *words], text=True, env=os.environ)
    return [word.rpartition("=")[2] for word in listed.split()]


STEPS = registry("apply", "")

# Keys for the steps that are idle or slow with their defaults.
STEP_KEYS = {
    "remap": {"to": [0, 0.1, 0.8, 1]},
    "resample": {"resolution": 11},
    "blur": {"radius": 0.03},
    "lakes": {"sea": "none"},
    "rivers": {"sea": "none", "width": 0.05},
    "plant": {"spacing": 0.02, "species": [{"kind": "shrub", "name": "gorse", "colour": [200, 180, 20]}]},
}

# How many samples a step or view reads beyond the window, at the size below. All others must agree everywhere.
MARGINS = {"blur": 5, "relief": 1}

# Each is a profile's top-level keys and its field's keys.
FIELDS = {
    "seeded": ({"size": "40x32", "seed": 3}, {"rise": 0.2, "amplitude": 5}),
    "periodic": ({"size": "40x32"}, {"method": "spectral", "seed": 7}),
    "sphere": ({"size": "40x20"}, {"mapping": "sphere"}),
    "moving": ({"size": "40x32", "frames": 2}, {"evolve": 1}),
}

CARRIERS = ["-", "field.npy", "field.raw"]


def words_of(keys):
    return [f"{key}={value if isinstance(value, str) else json.dumps(value)}" for key, value in keys.items()]


def through(scree, carrier, *words, input=b""):
    """Runs a filter into a pipe or a file. Returns the words and the input with which the next filter reads that."""
    done = scree(*words, "-o", carrier, input=input)
    assert done.errors == ""
    return ([], done.stdout) if carrier == "-" else ([carrier], b"")


def inside(array, margin):
    return array[margin:-margin, margin:-margin] if margin else array


@pytest.mark.parametrize("field", FIELDS)
@pytest.mark.parametrize("step", STEPS)
def test_a_pipe_and_each_lossless_file_give_what_the_profile_gives(scree, step, field):
    top, keys = FIELDS[field]
    step_keys = STEP_KEYS.get(step, {})
    last = top.get("frames", 1) - 1
    profile = top | {"field": keys | {"steps": [{step: step_keys}]}, "outputs": ["npy", "png"]}
    runs = {view: scree.run(json.dumps(profile | {"view": view}), f"frame={last}") for view in ("map", "relief")}
    margin = 0 if field == "periodic" else MARGINS.get(step, 0)

    for carrier in CARRIERS:
        source, stream = through(scree, carrier, "gen", *words_of(top | keys))
        result = carrier.replace("field", "result")
        source, stream = through(scree, result, "apply", step, *words_of(step_keys), *source, input=stream)
        samples = scree.field("convert", *(source or ["-"]), f"frame={last}", "-o", "-", input=stream)
        assert np.array_equal(inside(samples, margin), inside(np.load(runs["map"] / "field.npy"), margin)), carrier
        for view, run in runs.items():
            drawn = scree("render", view, f"frame={last}", *source, input=stream)
            edge = 0 if field == "periodic" else margin + MARGINS.get(view, 0)
            got, expected = pixels(io.BytesIO(drawn.stdout)), pixels(run / "picture.png")
            assert drawn.errors == "" and np.array_equal(inside(got, edge), inside(expected, edge)), (carrier, view)


def test_the_loop_covers_the_registry():
    assert {"erode", "plant", "shallow-water"} <= set(STEPS) and set(STEP_KEYS) <= set(STEPS)


def chain(scree, *commands):
    stream = b""
    for command in commands:
        stream = scree(*command.split(), input=stream).stdout
    return stream


def comment_of(stream):
    return dict(word.split("=") for word in stream.partition(b"\n")[0].partition(b"# ")[2].decode().split())


@pytest.mark.parametrize("steps", [["erode", "lakes", "rivers", "plant"], ["lakes", "terraces", "rivers"]])
def test_by_products_pass_through_later_steps(scree, steps):
    run = scree.run(json.dumps({"size": 64, "field": {"steps": steps}, "view": "map", "outputs": "png"}))
    piped = chain(scree, "gen size=64", *(f"apply {step}" for step in steps), "render map")
    bare = chain(scree, "gen size=64", "render map")
    assert np.array_equal(pixels(io.BytesIO(piped)), pixels(run / "picture.png"))
    assert not np.array_equal(pixels(io.BytesIO(piped)), pixels(io.BytesIO(bare)))


def test_the_mountain_view_draws_the_plants_and_water_that_came_in_a_pipe(scree):
    run = scree.run("{size: 64, field: {steps: [lakes, plant: {spacing: 0.02}]}, outputs: [png, plants],"
                    " view: {kind: mountain, resolution: 96x54}}")
    stream = chain(scree, "gen size=64", "apply lakes", "apply plant spacing=0.02")
    drawn = scree("render", "mountain", "resolution=96x54", input=stream).stdout
    assert np.array_equal(pixels(io.BytesIO(drawn)), pixels(run / "picture.png"))
    listed = scree("convert", "-", "--format", "plants", "-o", "-", input=stream).text
    assert listed == (run / "plants.csv").read_text()


@pytest.mark.parametrize("frames", [1, 3])
def test_numpy_loads_the_field_and_then_each_by_product(scree, frames):
    gen = f"gen size=24 frames={frames} evolve=1"
    stream = io.BytesIO(chain(scree, gen, "apply rivers"))
    field = np.load(stream)
    assert comment_of(stream.getvalue())["products"] == "water,flow" and field.size == frames * 24 * 24
    flow = np.load(io.BytesIO(chain(scree, gen, "apply rivers layer=field:flow"))).reshape(frames, 24, 24)
    for frame in range(frames):
        assert np.load(stream).shape == (24, 24) and np.array_equal(np.load(stream), flow[frame])
    assert stream.read() == b""


def test_a_stream_that_is_cut_inside_its_by_products_is_an_error(scree):
    stream = chain(scree, "gen size=24", "apply lakes")
    for length in (len(stream) - 1, len(stream) - 24 * 24 * 4 - 20):
        assert "truncated inside its by-products (water)" in scree("render", input=stream[:length], status=1).errors


@pytest.mark.parametrize("words, wraps", [("periodic=true", "xy"), ("periodic=true window=[5,3,24,24]", "xy"),
                                          ("periodic=true window=[0,0,12,24]", None), ("mapping=sphere", "x"),
                                          ("periodic=true size=8x8x8", "xyz"), ("hurst=0.5", None)])
def test_only_a_whole_period_wraps(scree, words, wraps):
    assert comment_of(chain(scree, f"gen size=24 {words}")).get("wraps") == wraps


def test_a_resampled_periodic_field_has_no_seam(scree):
    scree("gen", "spectral", "size=32", "-o", "a.npy")
    field = scree.field("convert", "a.npy", "size=128", "-o", "-")
    assert np.abs(field[:, 0] - field[:, -1]).mean() < 1.5 * np.abs(np.diff(field)).mean()


def test_a_stated_seed_overrules_the_one_that_came_with_the_field(scree):
    own, same, other = (chain(scree, "gen size=32 seed=3", f"apply erode {key}") for key in ("", "seed=3", "seed=4"))
    assert own == same and comment_of(other)["seed"] == "4"
    assert not np.array_equal(np.load(io.BytesIO(own)), np.load(io.BytesIO(other)))


def test_a_profile_takes_the_seed_of_its_file(scree):
    scree("gen", "size=32", "seed=3", "-o", "a.npy")
    from_file = scree.run("{field: {method: file, path: a.npy, steps: [erode]}, outputs: npy}")
    direct = scree.run("{size: 32, seed: 3, field: {steps: [erode]}, outputs: npy}")
    assert (from_file / "field.npy").read_bytes() == (direct / "field.npy").read_bytes()
    assert "\nseed: 3\n" in (from_file / "profile.yaml").read_text()


@pytest.mark.parametrize("name", ["v.npy", "v.raw"])
def test_a_volume_stays_a_volume(scree, name):
    scree("gen", "size=16x16x16", "periodic=true", "-o", name)
    run = scree.run("{size: 16x16x16, field: {periodic: true, steps: [blur: {radius: 0.1}]}, outputs: npy}")
    assert scree.field("apply", "blur", "radius=0.1", name) == pytest.approx(np.load(run / "field.npy"), abs=1e-4)


def test_an_npy_file_is_the_plain_array_that_numpy_would_write(scree):
    scree("apply", "erode", "-o", "a.npy", input=chain(scree, "gen size=24"))
    again = io.BytesIO()
    np.save(again, np.load(scree.folder / "a.npy"))
    assert again.getvalue() == (scree.folder / "a.npy").read_bytes()


@pytest.mark.parametrize("change", [lambda a: a * 2, lambda a: a[:10]])
def test_a_sidecar_that_no_longer_matches_is_ignored_with_a_warning(scree, change):
    scree("gen", "size=24", "rise=0.1", "-o", "a.npy")
    changed = change(np.load(scree.folder / "a.npy"))
    np.save(scree.folder / "a.npy", changed)
    done = scree("convert", "a.npy", "-o", "-")
    assert "warning: a.npy.scree does not match a.npy" in done.errors
    comment = comment_of(done.stdout)
    assert comment["rise"] == "0.4" and float(comment["range"].split(",")[1]) == changed.max()
    checked = scree("check", scree.write("p.yaml", "field: {method: file, path: a.npy}"))
    assert checked.errors.count("does not match") == 1


def test_a_newer_sidecar_is_refused_by_name(scree):
    scree("gen", "size=8", "-o", "a.npy")
    sidecar = scree.folder / "a.npy.scree"
    sidecar.write_text(sidecar.read_text().replace("scree=1", "scree=2"))
    assert re.search("a.npy.scree.*format 2", scree("measure", "a.npy", status=1).errors)


@pytest.mark.parametrize("name", ["a.npy", "a.raw"])
@pytest.mark.parametrize("harm", [os.unlink, lambda path: os.truncate(path, 200)])
def test_missing_or_changed_by_products_are_named(scree, name, harm):
    scree("apply", "lakes", "-o", name, input=chain(scree, "gen size=24"))
    harm(scree.folder / f"{name}.products")
    assert re.search(rf"warning: {name}.products .*\(water\)", scree("render", "map", name).errors)


@pytest.mark.parametrize("words", ["-o a.png", "-o a.r16", "--format raw"])
def test_a_format_that_cannot_hold_by_products_names_them(scree, words):
    done = scree("apply", "rivers", *words.split(), input=chain(scree, "gen size=24"))
    assert re.search(r"warning: .* will not hold the field's by-products \(water, flow\)", done.errors)
    assert scree("apply", "terraces", *words.split(), input=chain(scree, "gen size=24")).errors == ""


def test_plants_do_not_go_with_a_window(scree):
    done = scree("apply", "plant", "spacing=0.05", "window=[0,0,12,12]", input=chain(scree, "gen size=24"))
    assert "by-products (plants)" in done.errors and comment_of(done.stdout)["products"] == "species"


def test_whatever_needs_a_lost_by_product_says_so(scree):
    raw = scree.run("{size: 24, field: {steps: [rivers]}}") / "field.raw"
    assert scree("measure", raw).errors == scree("convert", raw, "-o", "a.npy").errors == ""
    blurred = scree("apply", "blur", raw).stdout
    assert 'by-product "water", so map goes without it' in scree("render", "map", input=blurred).errors
    assert 'does not hold its by-product "flow"' in scree.refuses("convert", raw, "layer=field:flow", "-o", "b.npy")


def mesh_heights(scree, *words):
    lines = scree(*words, "--format", "obj", "-o", "-").text.splitlines()
    return np.array([float(line.split()[2]) for line in lines if line.startswith("v ")])


def test_a_height_map_keeps_its_rise(scree):
    scree("gen", "size=65", "rise=0.1", "-o", "a.png")
    scree("convert", "a.png", "-o", "b.png")
    direct = mesh_heights(scree, "gen", "size=65", "rise=0.1")
    for name in ("a.png", "b.png"):
        assert mesh_heights(scree, "convert", name) == pytest.approx(direct, abs=1e-3)


def test_levels_that_pass_through_unchanged_keep_their_range(scree):
    np.arange(1000, 1064, dtype="<u2").tofile(scree.folder / "a.r16")
    scree("convert", "a.r16", "-o", "a.png")
    assert pixels(scree.folder / "a.png").min() == 1000
    assert np.array_equal(mesh_heights(scree, "convert", "a.png"), mesh_heights(scree, "convert", "a.r16"))


def test_the_description_of_a_cropped_height_map_is_ignored(scree):
    scree("gen", "size=32", "rise=0.1", "periodic=true", "-o", "a.png")
    with Image.open(scree.folder / "a.png") as picture:
        text = PngImagePlugin.PngInfo()
        text.add_itxt("scree field", picture.info["scree field"])
        picture.crop((0, 0, 20, 20)).save(scree.folder / "b.png", pnginfo=text)
    done = scree("convert", "b.png", "-o", "-")
    assert "its description is ignored" in done.errors and "wraps" not in comment_of(done.stdout)


def numbers(text):
    return [float(number) for number in text.split(",")]


def test_the_place_on_the_map_follows_windows_and_resampling(scree):
    header = "ncols 8\nnrows 4\nxllcorner 1000\nyllcorner 5000\ncellsize 10\n"
    scree.write("a.asc", header + " ".join(map(str, range(32))))
    scree("convert", "a.asc", "-o", "a.raw")
    whole = comment_of(chain(scree, "apply blur a.raw"))
    assert (numbers(whole["cell"]), numbers(whole["origin"])) == ([10, 10], [1000, 5040])
    assert numbers(comment_of(chain(scree, "convert a.raw window=[2,1,4,2] -o -"))["origin"]) == [1020, 5030]
    finer = comment_of(chain(scree, "convert a.raw size=16x8 -o -"))
    assert (numbers(finer["cell"]), numbers(finer["origin"])) == ([5, 5], [1002.5, 5037.5])


@pytest.mark.parametrize("name", ["N44W072.hgt", "S03E010.hgt"])
def test_an_srtm_tile_lies_where_gdal_puts_it(scree, name):
    scree.write(name, bytes(2 * 1201 * 1201))
    comment = comment_of(chain(scree, f"convert {name} window=[0,0,4,4] -o -"))
    west, width, _, north, _, height = json.loads(scree("-json", name, program="gdalinfo").stdout)["geoTransform"]
    assert numbers(comment["origin"]) + numbers(comment["cell"]) == pytest.approx([west, north, width, -height])
    assert (comment["crs"], comment["unit"]) == ("EPSG:4326", "m")


def test_a_file_with_another_description_is_another_experiment(scree):
    folders = set()
    for rise in (0.1, 0.2):
        scree("gen", "size=16", f"rise={rise}", "-o", "a.npy")
        folders.add(scree.run("field: {method: file, path: a.npy}"))
    assert len(folders) == 2
