"""gen, apply, render and show, joined by pipes."""

import io
import re
import shlex

import numpy as np
import pytest
from PIL import Image

from program import SCREE, pixels

MOVING = "size=48x32", "frames=3", "evolve=0.5"


def shell(scree, line, **options):
    return scree("-o", "pipefail", "-c", line.replace("scree", shlex.quote(SCREE)), program="bash", **options)


def array(values):
    stream = io.BytesIO()
    np.save(stream, np.asarray(values, "<f4"))
    return stream.getvalue()


def test_a_pipe_gives_what_a_profile_does(scree):
    shell(scree, "scree gen size=64 seed=3 rise=0.2 | scree apply terraces | scree render relief -o piped.png")
    run = scree.run("{size: 64, seed: 3, field: {rise: 0.2, steps: [terraces]}}")
    inside = np.s_[1:-1, 1:-1]  # a file has nothing beyond its edge to take a slope from
    assert np.array_equal(pixels(scree.folder / "piped.png")[inside], pixels(run / "picture.png")[inside])


def test_the_papers_chain_ends_in_a_picture(scree):
    text = shell(scree, "scree gen size=64 | scree apply blur | scree render mountain resolution=64x36 |"
                        "scree show --mode ascii --cells 32x9").text
    assert len(text.splitlines()) == 9 and len(set(text)) > 4


def test_numpy_can_stand_in_the_pipe(scree):
    ramp = np.linspace(100, 900, 8)[None].repeat(4, 0)
    picture = pixels(io.BytesIO(scree("render", "map", "palette=grey", input=array(ramp)).stdout))
    assert picture.shape == (4, 8) and (picture[0, 0], picture[0, -1]) == (0, 255)


def test_three_axes_are_frames_unless_they_are_a_volume(scree):
    cube = array(np.random.default_rng(1).random((3, 4, 5)))
    assert scree("render", input=cube).stdout.count(b"IHDR") == 3
    assert scree("render", "axes=zyx", input=cube).stdout.count(b"IHDR") == 1


def test_a_step_takes_a_file_for_its_other_field(scree):
    other = np.arange(12.0).reshape(3, 4)
    scree.write("other.npy", array(other))
    assert np.array_equal(scree.field("apply", "arithmetic", "with=other.npy", input=array(np.ones((3, 4)))), other + 1)


@pytest.mark.parametrize("words", [("range=fit",), ("frames=5",), ("frame=2",), ("mountain", "resolution=32x18")])
def test_a_pipe_serves_as_a_file_does(scree, words):
    stream = scree("gen", *MOVING).stdout
    scree.write("a.npy", stream)
    piped, read = scree("render", *words, input=stream).stdout, scree("render", *words, "a.npy").stdout
    assert re.findall(b"IDAT.*?IEND", piped, re.S) == re.findall(b"IDAT.*?IEND", read, re.S) != []


def test_a_closed_pipe_ends_quietly(scree):
    done = shell(scree, "scree gen size=1024 frames=50 evolve=1 | scree apply blur | scree render | head -c 10")
    assert len(done.stdout) == 10 and done.errors == ""


@pytest.mark.parametrize("command", [("apply", "blur", "-o", "a.npy"), ("render", "-o", "a.apng"), ("show",)])
@pytest.mark.parametrize("length", [0, 5, 40, -1])
def test_a_truncated_stream_is_an_error(scree, command, length):
    errors = scree(*command, input=scree("gen", *MOVING).stdout[:length], status=1).errors
    assert "standard input" in errors and not list(scree.folder.iterdir())


def test_a_truncated_picture_is_an_error(scree):
    pictures = scree("render", input=scree("gen", *MOVING).stdout).stdout
    assert "truncated" in scree("show", input=pictures[:-20], status=1).errors


def test_a_wrong_name_is_refused_before_the_input_is_read(scree):
    assert 'did you mean "blur"' in scree.refuses("apply", "blurr")
    assert 'did you mean "mountain"' in scree.refuses("render", "montain")


def test_render_binds_frames_into_one_file(scree):
    scree("render", "fps=25", "-o", "a.apng", input=scree("gen", *MOVING).stdout)
    with Image.open(scree.folder / "a.apng") as animation:
        assert (animation.n_frames, animation.info["duration"]) == (3, 40)
