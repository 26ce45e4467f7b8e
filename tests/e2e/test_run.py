"""`scree run` and `scree gen`: the files, as other programs read them."""

import json
import os
import re
import signal
import subprocess
import zlib
from pathlib import Path

import numpy as np
import pytest

from program import SCREE, listing, pixels, products, results, summary
from terminal import Terminal, wait_until

EVERYTHING = "size: 300x210\nseed: 5\noutputs: [png, png16, r16, raw, npy]\n"


def through_gdal(path):
    info = json.loads(subprocess.check_output(["gdalinfo", "-json", path]))
    copy = path.parent.parent / "gdal.bin"
    subprocess.check_call(["gdal_translate", "-q", "-of", "ENVI", "-ot", "Float32", path, copy])
    return np.fromfile(copy, "<f4").reshape(len(info["bands"]), *reversed(info["size"])).squeeze()


def test_numpy_gdal_and_pngcheck_agree(scree):
    run = scree.run(EVERYTHING)
    field = np.load(run / "field.npy")
    assert field.shape == (210, 300) and field.dtype == np.float32 and 0.1 < field.std() < 0.4
    assert np.array_equal(np.fromfile(run / "field.raw", "<f4").reshape(210, 300), field)
    assert np.array_equal(through_gdal(run / "field.raw"), field)

    subprocess.check_call(["pngcheck", "-q", run / "picture.png", run / "height.png"])
    heights = pixels(run / "height.png")
    assert np.abs(heights - (field.clip(-1, 1).astype(float) + 1) / 2 * 65535).max() <= 0.51
    assert np.array_equal(through_gdal(run / "height.png"), heights)
    assert np.array_equal(np.fromfile(run / "height.r16", "<u2").reshape(210, 300), heights)
    assert pixels(run / "picture.png").shape == (210, 300, 3)


def test_a_run_describes_itself(scree):
    run = scree.run(EVERYTHING, "field.range=[-0.1,0.2]")
    assert re.fullmatch(r"test-[0-9a-f]{6}", run.name) and run.parent.name == "runs"
    record, field = summary(run), np.load(run / "field.npy")
    files = {name: file for part in [record, *record["points"], *record["frames"]] for name, file in part["files"].items()}
    assert set(files) | {"run.json"} == set(os.listdir(run))
    for name, file in files.items():
        data = (run / name).read_bytes()
        assert file == {"bytes": len(data), "crc32": f"{zlib.crc32(data):08x}"}
    assert record["state"] == "done" and record["points"][0]["range"] == [-0.1, 0.2]
    assert record["points"][0]["clipped"] == np.count_nonzero((field < -0.1) | (field > 0.2)) > 0
    (row,) = results(run)
    for name in "min", "max", "mean", "std":
        assert float(row[name]) == pytest.approx(getattr(field.astype(float), name)(), abs=1e-6)
    assert float(row["hurst"]) == pytest.approx(0.8, abs=0.1)


def test_its_profile_makes_the_run_again(scree):
    run = scree.run(EVERYTHING, "field.hurst=0.55", "description=\"null\"", "view=map")
    assert products(scree.run(run / "profile.yaml", "-o", "again")) == products(run)
    assert scree.run(run) == run


def test_size_alone_writes_png_and_raw(scree):
    assert set(products(scree.run("size: 32"))) == {"profile.yaml", "picture.png", "field.raw", "field.hdr"}


def test_only_values_name_the_folder(scree):
    run = scree.run("size: 32")
    assert scree.run("description: other\nfield: {hurst: 0.80}\nsize: [32, 32]") == run != scree.run("size: 32\nseed: 2")


@pytest.mark.threads
@pytest.mark.parametrize("keys", [["size=700x530"], ["size=40", "frames=30", "field.evolve=1"],
                                  ["size=40", "--sweep", "seed=1..30"], ["size=300x200x3"]])
def test_files_do_not_depend_on_threads(scree, keys):
    runs = [products(scree.run(EVERYTHING, *keys, "-j", threads, "-o", threads)) for threads in (1, 2, 7)]
    assert runs[0] == runs[1] == runs[2]


def test_files_do_not_depend_on_the_tier(scree):
    flags = Path("/proc/cpuinfo").read_text()
    expected = products(scree.run(EVERYTHING, "-o", "plain", SCREE_CPU="plain"))
    for tier, flag in {"avx2": "avx2", "avx512": "avx512bw", "neon": "asimd"}.items():
        if flag in flags:
            run = scree.run(EVERYTHING, "-o", tier, SCREE_CPU=tier)
            assert summary(run)["cpu"] == tier and products(run) == expected
    assert "SCREE_CPU" in scree.refuses("gen", SCREE_CPU="sse9")


@pytest.mark.skipif("SCREE_OTHER" not in os.environ, reason="SCREE_OTHER names no build by another compiler")
def test_files_do_not_depend_on_the_compiler(scree):
    def names(topic):
        return set(re.findall(r"^  (\S+)", scree("help", topic).text, re.M))

    fields = [{"method": name} for name in names("methods") - {"file"}] + [{"steps": [name]} for name in names("steps")]
    fields += [{"rotation": "random", "evolve": 1}, {"mapping": "sphere", "warp": 0.1}, {"lattice": "triangular", "random": "gaussian"}]
    text = json.dumps({"size": 48, "frames": 3, "frame": 1, "outputs": ["npy", "png"], "sweep": {"field": fields}})
    views = "{size: 48, field: {steps: [lakes]}, sweep: {view: [{kind: mountain, resolution: 48x27}, {kind: globe, resolution: 32}]}}"
    for i, profile in enumerate([text, views]):
        assert products(scree.run(profile, "-o", f"ours-{i}")) == products(scree.run(profile, "-o", f"theirs-{i}", program=os.environ["SCREE_OTHER"]))


def test_gen_writes_what_a_run_does(scree):
    run = scree.run(EVERYTHING)
    keys = ["gen", "size=300x210", "seed=5"]
    assert np.array_equal(scree.field(*keys), np.load(run / "field.npy"))
    assert scree(*keys, "--format", "raw").stdout == (run / "field.raw").read_bytes()
    for name in "field.npy", "field.raw", "height.r16":
        scree(*keys, "-o", name)
        assert (scree.folder / name).read_bytes() == (run / name).read_bytes()
    assert (scree.folder / "field.hdr").read_text() == (run / "field.hdr").read_text()
    scree(*keys, "-o", "a.png")
    scree(*keys, "--format=png", "-ob.png")
    assert np.array_equal(pixels(scree.folder / "a.png"), pixels(run / "height.png"))
    assert np.array_equal(pixels(scree.folder / "b.png"), pixels(run / "picture.png"))


def test_windows_are_parts_of_the_field(scree):
    whole = scree.field("gen", "size=200", "hurst=0.6")
    assert np.array_equal(scree.field("gen", "size=200", "hurst=0.6", "window=[150,3,17,100]"), whole[3:103, 150:167])


@pytest.mark.threads
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_a_signal_leaves_no_partial_file(scree, number):
    process = scree.start("run", "mountain", "size=30000", "view=map", "outputs=[png,png16]", "-j2", "-o", "run")
    wait_until(lambda: list(scree.folder.glob("run/.scree/*.png.part")))
    process.send_signal(number)
    assert b"stopped after 0 of 1 frame" in process.communicate()[1] and process.returncode == -number
    assert {name for name, file in listing(scree.folder / "run").items() if file} == {"profile.yaml", "run.json", ".scree/lock"}


def test_an_interrupted_gen_keeps_the_old_file(scree):
    old = scree.write("old.png", "precious")
    process = scree.start("gen", "size=60000", "-o", old)
    wait_until(lambda: len(os.listdir(scree.folder)) == 2)
    process.send_signal(signal.SIGINT)
    assert process.wait() == -signal.SIGINT and os.listdir(scree.folder) == ["old.png"] and old.read_text() == "precious"


def test_a_terminal_gets_a_progress_bar(tmp_path):
    terminal = Terminal(tmp_path)
    try:
        terminal.start(SCREE, "run", "mountain", "size=512", "frames=20000", "field.evolve=9", "view=map", "outputs=[]")
        terminal.wait_for("mountain", "░", "%", "/20000", " left", "samples/s")
        terminal.press("C-c")
        assert terminal.status() == 130 and "░" not in terminal.capture()
    finally:
        terminal.close()


def test_other_folders_are_never_overwritten(scree):
    scree.write("mine/picture.png", "precious")
    assert "scree did not write" in scree.refuses("run", "mountain", "-o", "mine")
    scree.write("mine/run.json", '{"mine": true}')
    assert "not one that scree wrote" in scree.refuses("run", "mountain", "-o", "mine")
    assert "Not a directory" in scree.refuses("run", "mountain", "-o", "mine/picture.png")

    run = scree.run("size: 16", "-o", "run")
    assert "another experiment" in scree.refuses("run", "test.yaml", "seed=2", "-o", "run")
    (run / "run.json").write_text(json.dumps(summary(run) | {"scree": 2}))
    assert "format 2" in scree.refuses("run", "test.yaml", "-o", "run")


def test_what_cannot_fit_is_refused_at_once(scree):
    assert "no space left" in scree.refuses("run", "mountain", "size=1000000", "frames=1000")
    assert "no space left" in scree.refuses("gen", "size=1000000", "frames=1000", "-o", "a.raw")
    assert "1048576" in scree.refuses("gen", "size=2000000")
