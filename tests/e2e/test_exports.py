"""Files for game engines and printers, and the profile that each PNG carries."""

import numpy as np
import pytest
from PIL import Image

from program import pixels

LAND = "{size: 41x29, seed: 3, field: {range: [-2, 2], rise: 0.5}}"


def levels(field):
    return np.round((field.astype(float) + 2) / 4 * 65535)


def r16(path, width):
    return np.fromfile(path, "<u2").reshape(-1, width)


@pytest.mark.threads
def test_the_first_row_is_north_or_south(scree):
    tall = LAND, "size=700x900"  # several bands
    north = scree.run(*tall, "outputs=[r16, npy]")
    south = scree.run(*tall, "outputs=[{r16: {first-row: south}}, {png16: {first-row: south}}, npy]")
    assert np.abs(r16(north / "height.r16", 700) - levels(np.load(south / "field.npy"))).max() <= 1
    assert np.array_equal(r16(south / "height.r16", 700), r16(north / "height.r16", 700)[::-1])
    assert np.array_equal(pixels(south / "height.png"), r16(south / "height.r16", 700))


@pytest.mark.parametrize("side", ["north", "south"])
def test_tiles_share_their_borders_and_one_range(scree, side):
    run = scree.run(LAND, "field.range=fit", f"outputs=[{{png16: {{first-row: {side}}}}}, {{tiles: {{tile: 11x15, first-row: {side}}}}},"
                                             f"{{tiles: {{format: r16, first-row: {side}}}}}]")
    whole = pixels(run / "height.png")
    assert len(list(run.glob("height_x*_y*.png"))) == 8 and len(list(run.glob("height_x*_y*.r16"))) == 4
    for y, x in np.ndindex(2, 4):
        assert np.array_equal(pixels(run / f"height_x{x}_y{y}.png"), whole[14 * y:14 * y + 15, 10 * x:10 * x + 11])
    assert np.array_equal(r16(run / "height_x1_y1.r16", 21), whole[14:, 20:])


def test_tiles_from_a_filter_reach_past_an_uneven_edge(scree):
    scree("gen", "size=16", "range=[-2,2]", "tile=9", "--format=tiles", "-o", "a.png")
    beyond = scree.field("gen", "size=16", "window=[8,8,9,9]")
    assert np.abs(pixels(scree.folder / "a_x1_y1.png") - levels(beyond)).max() <= 1


@pytest.mark.parametrize("green, sign", [("up", 1), ("down", -1)])
def test_normals_follow_the_slopes(scree, green, sign):
    run = scree.run(LAND, f"outputs=[npy, {{normals: {{green: {green}}}}}]")
    south, east = np.gradient(np.load(run / "field.npy") * 0.5 / 4 * 41)
    normals = np.dstack([-east, sign * south, np.ones_like(east)])
    normals /= np.linalg.norm(normals, axis=2, keepdims=True)
    assert np.abs(pixels(run / "normals.png") / 127.5 - 1 - normals)[1:-1, 1:-1].max() < 0.005


def holed(scree):
    field = np.random.default_rng(1).random((5, 7), np.float32)
    field[2, 3] = np.nan
    np.save(scree.folder / "holed.npy", field)
    return field, "{field: {method: file, path: holed.npy, range: [0, 1], rise: 0.5}}"


def test_an_obj_is_the_surface_with_holes_for_voids(scree):
    field, profile = holed(scree)
    lines = [line.split() for line in (scree.run(profile, "outputs=[{obj: {width: 6}}]") / "mesh.obj").read_text().splitlines()]
    vertices = np.array([line[1:] for line in lines if line[0] == "v"], float)
    faces = vertices[np.array([line[1:] for line in lines if line[0] == "f"], int) - 1]
    assert np.allclose(vertices[:, 1], np.nan_to_num(field).ravel() * 3.5) and list(vertices[-1, ::2]) == [6, 4]
    upward = np.cross(faces[:, 1] - faces[:, 0], faces[:, 2] - faces[:, 0])[:, 1]
    assert np.allclose(upward, 1) and len(faces) == 2 * 6 * 4 - 6


@pytest.mark.parametrize("size", ["7x5", "2", "3x40000"])
def test_an_stl_is_closed_and_faces_outwards(scree, size):
    data = (scree.run(holed(scree)[1], f"size={size}", "outputs=stl") / "mesh.stl").read_bytes()
    records = np.frombuffer(data, np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")]), offset=84)
    assert int.from_bytes(data[80:84], "little") == len(records) and not data.startswith(b"solid")
    _, corners = np.unique(records["corners"].reshape(-1, 3).copy().view("V12"), return_inverse=True)
    starts, ends = corners.reshape(-1, 3), np.roll(corners.reshape(-1, 3), -1, 1)
    edges = np.sort((starts * len(corners) + ends).ravel())
    assert np.diff(edges).all() and np.array_equal(edges, np.sort((ends * len(corners) + starts).ravel()))
    assert np.linalg.det(records["corners"].astype(float)).sum() > 0
    assert np.allclose(np.linalg.norm(records["normal"], axis=1), 1, atol=1e-5)


@pytest.mark.parametrize("name, again", [
    ("0001-seed-2/picture-0002.png", "picture.png"),
    ("0001-seed-2/height-0001.png", "height.png"),
    ("0000-seed-1/animation.png", "animation.png"),
    ("sheet.png", "sheet.png"),
])
def test_a_png_makes_itself_again(scree, name, again):
    run = scree.run("{description: café, size: 24, frames: 3, field: {evolve: 1, range: fit}, outputs: [png16, sheet, apng], sweep: {seed: 1..2}}")
    assert (scree.run(run / name) / again).read_bytes() == (run / name).read_bytes()
    with Image.open(run / name) as picture:
        assert "café" in picture.text["scree profile"]


def test_a_filters_png_makes_itself_again_unless_it_came_from_a_pipe(scree):
    scree("gen", "perlin", "size=20", "-o", "a.png")
    assert (scree.run("a.png") / "height.png").read_bytes() == (scree.folder / "a.png").read_bytes()
    scree("render", "-o", "b.png", input=scree("gen", "size=20").stdout)
    assert "carries no profile" in scree.refuses("run", "b.png")


def test_a_profile_is_found_behind_the_pixels_and_not_taken_when_damaged(scree):
    scree("gen", "size=20", "-o", "a.png")
    png = (scree.folder / "a.png").read_bytes()
    start, end = png.index(b"scree profile") - 8, png.index(b"IDAT") - 4
    scree.write("moved.png", png[:start] + png[end:-12] + png[start:end] + png[-12:])
    assert (scree.run("moved.png") / "height.png").read_bytes() == png
    scree.write("damaged.png", png.replace(b"hurst", b"hursT"))
    assert "damaged" in scree("run", "damaged.png", status=None).errors


def test_the_engines_profiles_have_their_sizes(scree):
    unity, unreal = scree.run("unity", "outputs=[{r16: {first-row: south}}]"), scree.json("run", "unreal", "--dry-run")
    heights = r16(unity / "height.r16", 1025)
    assert heights.shape == (1025, 1025) and (heights.min(), heights.max()) == (0, 65535) and unreal[0]["disk"] > 2 * 2017**2
