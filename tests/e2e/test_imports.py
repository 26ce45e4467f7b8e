"""Fields from files as people bring them, and files that lie."""

import os
import struct
import subprocess
import zlib
from pathlib import Path

import numpy as np
import png
import pytest

from program import SANITIZED, pixels, results, summary

DATA = Path(os.environ.get("SCREE_TEST_DATA", "none"))
needs_data = pytest.mark.skipif("SCREE_TEST_DATA" not in os.environ, reason="SCREE_TEST_DATA names no folder of samples")
GRID = np.random.default_rng(1).integers(1, 120, (6, 9))


def read(scree, path, *keys, **options):
    return scree.field("convert", path, *keys, "-o", "-", **options)


def stream_keys(scree, path):
    """The range and rise that a file is given."""
    comment = scree("convert", path, "-o", "-").stdout.partition(b"\n")[0].partition(b"#")[2].decode()
    return dict(word.split("=") for word in comment.split())


def same(a, b):
    return np.array_equal(a, np.asarray(b, np.float32), equal_nan=True)


def heights_of(path):
    """By PyPNG, which shares no code with libpng."""
    width, height, rows, about = png.Reader(filename=str(path)).read()
    levels = np.array([list(row) for row in rows]).reshape(height, width, -1)
    if about["planes"] == 1 and not about["greyscale"]:
        levels = np.array(about["palette"])[levels[..., 0]]
    return levels[..., 0] if about["greyscale"] else levels[..., :3] @ [2126, 7152, 722] / 10000


@pytest.mark.parametrize("interlace", [False, True])
def test_png_of_every_colour_type_and_depth(scree, interlace):
    kinds = [(1, depth, {"greyscale": True}) for depth in (1, 2, 4, 8, 16)]
    kinds += [(1 + 2 * (not grey) + alpha, depth, {"greyscale": grey, "alpha": alpha})
              for depth in (8, 16) for grey, alpha in [(True, True), (False, False), (False, True)]]
    kinds += [(1, depth, {"palette": [(i * 50 % 256, i, 255 - i) for i in range(2**depth)]}) for depth in (1, 2, 4, 8)]
    for planes, depth, kind in kinds:
        with open(scree.folder / "a.png", "wb") as file:
            levels = np.random.default_rng(depth).integers(0, 2**depth, (7, 11 * planes))
            png.Writer(11, 7, bitdepth=depth, interlace=interlace, gamma=0.45, **kind).write(file, levels.tolist())
        assert same(read(scree, "a.png"), heights_of(scree.folder / "a.png")), (depth, kind)


@needs_data
def test_all_of_pngsuite(scree):
    paths = list((DATA / "pngsuite").glob("*.png"))
    assert len(paths) > 150 and [path.name for path in paths if not same(read(scree, path), heights_of(path))] == []


def test_npy_of_every_dtype_order_and_version(scree):
    for i, dtype in enumerate(["?", "i1", "u1"] + [order + kind for order in "<>" for kind in "i2 i4 i8 u2 u4 u8 f2 f4 f8".split()]):
        values = ((GRID - 60) * (1.25 if "f" in dtype else 1) if "u" not in dtype else GRID * 2).astype(dtype, order="CF"[i % 2])
        with open(scree.folder / "a.npy", "wb") as file:
            np.lib.format.write_array(file, values, version=(1 + i % 3, 0))
        assert same(read(scree, "a.npy"), values), dtype
    volumes = np.asfortranarray(np.random.default_rng(2).random((2, 3, 4, 5)))
    np.save(scree.folder / "a.npy", volumes)
    assert same(read(scree, "-", input=(scree.folder / "a.npy").read_bytes()), volumes)


def test_what_no_float_holds_is_a_void(scree):
    np.save(scree.folder / "a.npy", [[1, np.inf, -3.4028235e38, 1e300], [np.nan, 2, -1, 3]])
    assert same(read(scree, "a.npy", "void=-1"), [[1] + [np.nan] * 3, [np.nan, 2, np.nan, 3]])


@pytest.mark.parametrize("kind, interleave", [("Byte", "bsq"), ("Int16", "bil"), ("UInt16", "bip"), ("Int32", "bsq"), ("Float64", "bip")])
def test_envi_as_gdal_writes_it(scree, kind, interleave):
    bands = np.stack([GRID, GRID[::-1], GRID + 1])
    np.save(scree.folder / "a.npy", bands)
    scree("convert", "a.npy", "-o", "a.raw")
    subprocess.run(["gdal_translate", "-q", "-of", "ENVI", "-ot", kind, "-co", f"INTERLEAVE={interleave}", "-a_nodata", str(GRID[0, 0]),
                    "a.raw", "b.dat"], cwd=scree.folder, check=True)
    assert same(read(scree, "b.dat"), np.where(bands == GRID[0, 0], np.nan, bands))


def test_envi_as_people_write_it(scree):
    scree.write("a.img", b"skip" + GRID.astype(">i2").tobytes())
    scree.write("a.img.hdr", "\ufeffENVI\r\ndescription = {\r\nlines = 99}\r\n; samples = 1\r\nSamples=9\r\nLINES   = 6 \r\ndata type = 2\r\n"
                             "byte order = 1\r\nheader offset = 4\r\nmap info = {UTM, 1, 1, 5e5, 4e6,\r\n 30, 30, 19, North}\r\n")
    assert same(read(scree, "a.img"), GRID)
    assert float(stream_keys(scree, "a.img")["rise"]) == pytest.approx(np.ptp(GRID) / (9 * 30))


def test_our_own_raw_keeps_its_axes_range_and_rise(scree):
    keys = "size=6x5x4", "frames=3", "evolve=1", "rise=0.1"
    scree("gen", *keys, "-o", "a.raw")
    assert scree("convert", "a.raw", "-o", "-").stdout == scree("gen", *keys).stdout


def test_bare_files_are_square_or_have_their_size_given(scree):
    square, levels = GRID[:, :6], (GRID * 500).astype("<u2")
    assert same(read(scree, scree.write("a.r16", levels[:, :6].tobytes())), levels[:, :6])
    assert same(read(scree, scree.write("unity.raw", levels[:, :6].tobytes()), "first-row=south"), levels[::-1, :6])
    assert same(read(scree, scree.write("floats.raw", square.astype("<f4").tobytes())), square)
    assert same(read(scree, "-", "shape=9x6", "type=int16", "byte-order=big", input=GRID.astype(">i2").tobytes()), GRID)
    scree.write("oblong.raw", levels.tobytes())
    assert "shape=" in scree.refuses("show", "oblong.raw")
    assert same(read(scree, "oblong.raw", "shape=9x6"), levels) and same(read(scree, "oblong.raw", "size=9x6"), levels)
    assert scree("show", "oblong.raw", "size=9x6", "--cells=3x1").stdout
    scree.write("half.raw", levels[:4, :8].tobytes())  # as long as a square of floats
    assert "shape=" in scree.refuses("show", "half.raw")


def test_convert_keeps_16_bit_heights(scree):
    scree("convert", scree.write("a.r16", GRID[:, :6].astype("<u2").tobytes()), "-o", "a.png")
    assert same(pixels(scree.folder / "a.png"), GRID[:, :6])


def test_an_ascii_grid_in_any_case_and_layout(scree):
    scree.write("a.asc", "\ufeffNROWS 2\r\nNCols\t3\r\nxllcenter 5e5 yllcorner 4e6\r\ncellsize 10\r\nNODATA_value -1\r\n1.5 2\r\n-1\r\n\r\n4 -5e-1 6")
    assert same(read(scree, "a.asc"), [[1.5, 2, np.nan], [4, -0.5, 6]])
    assert float(stream_keys(scree, "a.asc")["rise"]) == pytest.approx(6.5 / 30)


def tile_with_a_void(scree):
    metres = np.round(scree.field("gen", "size=121") * 800 + 1500)
    metres[40:50, 40:50] = -32768
    return scree.write("S60E010.hgt", metres.astype(">i2").tobytes()), np.where(metres < 0, np.nan, metres)


def test_voids_are_neither_measured_nor_pits(scree):
    path, metres = tile_with_a_void(scree)
    measures = scree.json("measure", path)
    assert (measures["min"], measures["voids"]) == (np.nanmin(metres), 100) and 0.5 < measures["hurst"] < 1
    cell = 111195 / 120 * np.cos(np.radians(59.5)) ** 0.5
    assert float(stream_keys(scree, path)["rise"]) == pytest.approx((np.nanmax(metres) - np.nanmin(metres)) / (121 * cell))
    scree("render", path, "-o", "a.png")
    picture = pixels(scree.folder / "a.png")
    assert np.array_equal((picture == picture[45, 45]).all(2), np.isnan(metres))


def test_a_tile_is_blended_and_compared(scree):
    path, metres = tile_with_a_void(scree)
    run = scree.run("{field: {method: file, path: S60E010.hgt, steps: [{blend: {with: a, weight: 0.1}}]}, layers: {a: {}}, outputs: npy}")
    blended, present = np.load(run / "field.npy"), ~np.isnan(metres)
    assert np.array_equal(np.isnan(blended), ~present) and np.corrcoef(blended[present], metres[present])[0, 1] > 0.9
    rows = results(scree.run("{size: 121, compare: {seeds: 1, methods: [spectral, {method: file, path: S60E010.hgt}]}}"))
    assert rows[1]["method"] == "file, path S60E010.hgt" and float(rows[1]["hurst"]) == pytest.approx(scree.json("measure", path)["hurst"])


def test_a_changed_file_is_another_experiment(scree):
    np.save(scree.folder / "a.npy", GRID)
    first = scree.run("field: {method: file, path: a.npy}")
    np.save(scree.folder / "a.npy", GRID[::-1])
    assert scree.run("test.yaml") != first


@needs_data
def test_the_real_tile_measures_alike_in_three_formats(scree):
    tile = DATA / "N44W072.hgt"
    expected = {"min": 115, "max": 1908, "mean": 530.267, "hurst": 0.851, "crease": 2.129, "anisotropy": 1.318, "spikes": 5.246}
    measures = scree.json("measure", tile)
    assert {name: measures[name] for name in expected} == pytest.approx(expected, abs=0.0006)
    for driver, name in ("AAIGrid", "a.asc"), ("ENVI", "a.raw"):
        subprocess.run(["gdal_translate", "-q", "-of", driver, tile, name], cwd=scree.folder, check=True)
        assert scree.json("measure", name) == measures
        assert float(stream_keys(scree, name)["rise"]) == pytest.approx(float(stream_keys(scree, tile)["rise"]), 1e-3)


def npy(header):
    return b"\x93NUMPY\1\0" + struct.pack("<H", len(header)) + header.encode() + bytes(64)


def png_claiming(side):
    chunks = b"IHDR" + struct.pack(">IIBBBBB", side, side, 16, 0, 0, 0, 0), b"IDAT" + zlib.compress(bytes(99)), b"IEND"
    return b"\x89PNG\r\n\x1a\n" + b"".join(struct.pack(">I", len(c) - 4) + c + struct.pack(">I", zlib.crc32(c)) for c in chunks)


LIES = {
    "claims.npy": (npy("{'descr': '<f4', 'fortran_order': True, 'shape': (100000, 100000)}"), "claims 40000000000 bytes"),
    "overflows.npy": (npy("{'descr': '<f4', 'fortran_order': False, 'shape': (1048576, 1048576, 1048576, 1048576)}"), "overflows"),
    "objects.npy": (npy("{'descr': '|O', 'fortran_order': False, 'shape': (2, 2)}"), "not a plain number"),
    "colours.npy": (npy("{'descr': '|u1', 'fortran_order': False, 'shape': (50, 50, 3)}"), "colour channels"),
    "claims.png": (png_claiming(100000), "more than the file can hold"),
    "short.png": (png_claiming(20), "damaged"),
    "claims.asc": ("ncols 100000 nrows 100000 1 2 3", "claims 10000000000 samples"),
    "comma.asc": ("ncols 2\nnrows 1\n1,5 2,5", "comma.asc:3: \"1,5\" is not a number; decimals take a point"),
    "more.asc": ("ncols 1\nnrows 1\n1\n2", "more.asc:4: there are more samples"),
    "claims.hdr": ("ENVI\nsamples = 100000\nlines = 100000\ndata type = 4", "claims 40000000000 bytes"),
    "untyped.hdr": ("ENVI\nsamples = 2\nlines = 2", "no `data type`"),
    "newer.hdr": ("ENVI\nscree = 2", "format 2"),
    "cut.hgt": (bytes(1001), "not a square"),
    "a.tif": (b"II*\0", "gdal_translate"),
}


@pytest.mark.parametrize("name", LIES)
def test_a_file_that_lies_is_refused_in_little_memory(scree, name):
    content, message = LIES[name]
    path = scree.write(name, content)
    if path.suffix == ".hdr":
        path = scree.write(path.with_suffix(".raw"), bytes(64))
    done = scree("convert", path.name, "-o", "out.npy", status=None, before=[] if SANITIZED else ["prlimit", f"--as={256 << 20}"])
    assert done.returncode in (1, 2) and message in done.errors and not (scree.folder / "out.npy").exists()


@pytest.mark.parametrize("shape", [(6, 9), (1, 2), (3, 1)])
def test_a_file_is_mirrored_beyond_its_edges_as_a_pipe_is(scree, shape):
    np.save(scree.folder / "a.npy", values := GRID[:shape[0], :shape[1]])
    expected = np.pad(values[::-1], 20, "reflect")
    keys = f"window=[-20,-20,{expected.shape[1]},{expected.shape[0]}]", "first-row=south"
    assert same(read(scree, "a.npy", *keys), expected)
    assert same(read(scree, "a.npy", "window=[1,-20,22,3]", keys[1]), np.pad(values[::-1], 30, "reflect")[10:13, 31:53])
    assert same(read(scree, "-", *keys, input=scree("convert", "a.npy", "-o", "-").stdout), expected)


def test_a_header_serves_only_its_own_file(scree):
    scree("gen", "size=8", "-o", "land.raw")
    scree("gen", "size=32", "-o", "land.r16")
    assert read(scree, "land.r16").shape == (32, 32)
    scree.write("land.tif", b"II*\0" + bytes(400))
    assert "another file's header" in scree("measure", "land.tif", status=1).errors
    scree.write("theirs.img", bytes(4))
    scree.write("theirs.hdr", "ENVI\nsamples = 2\nlines = 2\ndata type = 1\n")
    assert "theirs.hdr" in scree.refuses("convert", "theirs.img", "-o", "theirs.raw")


def test_a_file_that_shrinks_while_it_is_read_is_named(scree):
    scree("gen", "size=256", "frames=8", "evolve=1", "-o", "long.npy")
    reader = scree.start("convert", "long.npy", "-o", "-")
    reader.stdout.read(1)
    os.truncate(scree.folder / "long.npy", 1000)
    assert b"long.npy: it was cut short" in reader.communicate()[1] and reader.returncode == 1


def test_a_picture_finds_its_input_from_anywhere(scree):
    scree("gen", "size=16", "-o", "land.npy")
    (scree.folder / "pictures").mkdir()
    scree("render", "land.npy", "-o", "pictures/land.png")
    assert same(pixels(scree.run("pictures/land.png") / "picture.png"), pixels(scree.folder / "pictures/land.png"))


def test_a_path_that_yaml_cannot_hold_is_refused(scree):
    folder = os.fsdecode(b"caf\xe9")
    profile = scree.write(f"{folder}/land.yaml", "field: {method: file, path: land.npy}")
    scree("gen", "size=16", "-o", f"{folder}/land.npy")
    scree("render", f"{folder}/land.npy", "-o", "land.png")
    assert "not UTF-8" in scree.refuses("run", profile) and "no profile" in scree.refuses("run", "land.png")


def test_samples_count_the_voids_in_every_report(scree):
    np.save(scree.folder / "holes.npy", np.where(GRID > 100, np.nan, GRID))
    [point] = summary(scree.run("field: {method: file, path: holes.npy}"))["points"]
    measured = scree.json("measure", "holes.npy")
    assert point["samples"] == GRID.size and point["voids"] > 0
    assert all(point[name] == pytest.approx(measured[name]) for name in ("samples", "voids", "mean", "std"))
