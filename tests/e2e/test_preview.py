"""The workstation's preview pane, its seed gallery and the Compare screen."""

import os
import random
import re
import select
import shlex
import subprocess

import numpy as np
import pytest
from PIL import Image

from jobs import until
from program import SCREE, results
from terminal import Screen, Terminal, wait_until

HILLS = "description: Rolling hills\nsize: 128\nseed: 7\nview: {kind: relief}\n"
FILM = "description: A film\nsize: 64x64x4\nframes: 6\nfield: {evolve: 1}\n"
ASKED, REPLY = b"\x1b[6n", b"\x1b[1;1R"


@pytest.fixture
def terminal(scree):
    terminal = Terminal(scree.folder, 100, 30)
    yield terminal
    terminal.close()


def show(scree, terminal, profile):
    scree.write("a.yaml", profile)
    terminal.start(SCREE, "-j", 2, TERM="xterm-256color", SCREE_STATE=scree.environment["SCREE_STATE"])
    return terminal.wait_for(" ms ", "q quit")


def made(scree, name, *overrides):
    scree("run", "a.yaml", "outputs=png", *overrides, "-o", name)
    return np.array(Image.open(scree.folder / name / "picture.png"))


def written(scree, terminal, name):
    terminal.press("w")
    terminal.wait_for(f"{name}, ")
    return np.array(Image.open(scree.folder / name))


def mouse(terminal, *events):
    terminal.tmux("send-keys", "-l", "".join(f"\x1b[<{button};{x};{y}{end}" for button, x, y, end in events))


def test_what_is_panned_and_zoomed_to_is_written_at_full_size_and_over_nothing(scree, terminal):
    (scree.folder / "a-1.png").write_text("mine")
    before = show(scree, terminal, HILLS).pixels()
    terminal.press("+", "L", "f", "Down")
    terminal.wait_for("zoom 2× at +0.06, +0.06", " ms ")
    assert (written(scree, terminal, "a-2.png") == made(scree, "part", "size=256", "window=[80,80,128,128]")).all()
    assert (scree.folder / "a-1.png").read_text() == "mine" and not list(scree.folder.glob(".picture*"))
    terminal.press("Escape")
    terminal.wait_for("┌ Profiles")
    terminal.press("0")
    terminal.wait(lambda screen: screen.pixels() == before)


def test_every_bundled_profile_has_a_preview(scree):
    for name in re.findall(r"^  (\S+)", scree("help", "profiles").text, re.M):
        assert len(Screen(scree("show", name, "--mode", "truecolor", "--cells", "16x8").text).colours()) > 4, name


def test_the_wheel_zooms_and_a_drag_pans(scree, terminal):
    show(scree, terminal, HILLS)
    terminal.press("f")
    terminal.wait(lambda screen: "┌ Profiles" not in screen and " ms " in screen)
    mouse(terminal, (0, 55, 15, "M"), (0, 45, 15, "m"))
    terminal.wait_for("at +0.20, +0.00")
    mouse(terminal, (64, 50, 15, "M"))
    terminal.wait_for("zoom 2×")


def test_frames_and_slices_step_and_play(scree, terminal):
    assert "frame 1/6 · slice 3/4" in show(scree, terminal, FILM)
    terminal.press(",", ">")
    terminal.wait_for("frame 6/6 · slice 4/4")
    assert (written(scree, terminal, "a-1.png") == made(scree, "last", "frame=5", "view.section=3")).all()
    terminal.press("Space")
    terminal.wait(lambda screen: re.search("▶ frame [234]/6", str(screen)))
    terminal.press("q")
    assert terminal.status() == 0 and "1;1R" not in terminal.capture()


def test_playback_waits_for_the_terminal(scree):
    """While the reply is withheld, other keys still answer and no frame is added."""
    def read_until(text):
        seen = b""
        while text not in seen:
            assert select.select([master], [], [], 60)[0], seen
            seen += os.read(master, 1 << 16)
        return seen

    scree.write("a.yaml", FILM)
    master, slave = os.openpty()
    environment = scree.environment | {"TERM": "xterm-256color"}
    with subprocess.Popen(["setsid", "--ctty", SCREE, scree.folder], stdin=slave, stdout=slave, env=environment) as child:
        try:
            read_until(b"frame 1/6")
            os.write(master, b" ")
            for _ in range(3):
                assert read_until(ASKED).count(ASKED) == 1
                os.write(master, REPLY)
            read_until(ASKED)
            os.write(master, b"?")
            assert ASKED not in read_until(b"Everywhere")
        finally:
            child.kill()
            os.close(master)
            os.close(slave)


def test_the_legend_has_the_range_and_colour_modes_go_round(scree, terminal):
    show(scree, terminal, HILLS + "field: {range: [-0.75, 1.25]}\n")
    terminal.press("i")
    terminal.wait_for("-0.75 ", " 1.25", "█")
    for mode, fits in [("truecolor", lambda colour: isinstance(colour, tuple)), ("ascii", None),
                       ("16", lambda colour: colour in range(16)), ("256", lambda colour: colour in range(16, 256))]:
        terminal.press("m")
        terminal.wait_for(f"SCREE_COLOR={mode}")
        terminal.wait(lambda screen: sum(map(fits, screen.colours())) > 4 if fits else not screen.colours() - {None})


def measures(screen, name):
    return [float(value) for value in re.findall(rf"{name} (-?[\d.]+)", str(screen))]


def test_compare_shows_the_measures_of_the_comparison_that_it_queues(scree, terminal):
    show(scree, terminal, HILLS + "sweep: {field.hurst: [0.8, 0.9]}\n")
    terminal.press("4")
    terminal.wait_for("superposition", "▸ subdivision")
    terminal.press("a", *"spectral", "Enter")
    terminal.wait_for("▸ spectral")
    shown = terminal.wait(lambda screen: len(found := measures(screen, "crease")) == 3 and found)
    terminal.press("r")
    wait_until(lambda: scree.json("queue"))
    rows = [row for row in results(scree.folder / until(scree, 1, "done")["run"]) if row["seed"] == "7"]
    assert [row["method"] for row in rows] == ["superposition", "subdivision", "spectral"]
    assert shown == pytest.approx([float(row["crease"]) for row in rows], abs=0.006)


def test_compare_pans_and_zooms_all_its_pictures_alike(scree, terminal):
    def twins(screen):
        rows = screen.pixels()
        return len(rows) > 20 and all(row[:len(row) // 2] == row[len(row) // 2:] for row in rows) and rows

    show(scree, terminal, HILLS + "compare: {methods: [perlin, perlin, spectral]}\n")
    terminal.press("4", "[", "d")
    terminal.wait(lambda screen: "perlin (2)" in screen and "spectral" not in screen)
    before = terminal.wait(twins)
    terminal.press("+", "Left")
    terminal.wait(lambda screen: "zoom 2× at -0.06" in screen and twins(screen) not in (False, before))


def test_random_keys_and_clicks_in_the_pane_the_gallery_and_compare(scree, terminal):
    show(scree, terminal, FILM)
    dice = random.Random(6)
    for opening, keys in ("f", "hjkl+-0 ,.<>imt"), ("4", "hjkl+-0[],.vd"):
        terminal.press("Escape", opening)
        for size in (1, 1), (7, 5), (200, 60), (30, 9), (100, 30):
            terminal.resize(*size)
            for _ in range(4):
                terminal.tmux("send-keys", "-l", "--", "".join(dice.choices(keys, k=12)))
                mouse(terminal, (dice.choice([0, 64, 65]), dice.randint(1, 100), dice.randint(2, 30), "M"))
    terminal.wait_for("a.yaml · seed")
    terminal.press("C-c")
    assert terminal.status() == 0


@pytest.mark.cluster
def test_playing_and_writing_through_ssh(scree, terminal):
    scree.write("a.yaml", FILM)
    line = shlex.join(["env", "LANG=C.UTF-8", f"SCREE_STATE={scree.folder}/state", str(SCREE), str(scree.folder)])
    terminal.start("ssh", "-t", "-F", os.environ["TEST_SSH_CONFIG"], "testhost", line)
    terminal.wait(lambda screen: "frame 1/6" in screen and len(screen.colours()) > 16)
    assert (written(scree, terminal, "a-1.png") == made(scree, "first", "frame=0")).all()
    terminal.press("Space")
    terminal.wait(lambda screen: re.search("▶ frame [345]/6", str(screen)))
    terminal.press("q")
    assert terminal.status() == 0 and "1;1R" not in terminal.capture()


def test_a_seed_a_view_a_palette_and_the_camera_go_into_the_profile(scree, terminal):
    show(scree, terminal, HILLS)
    terminal.press("t")
    terminal.wait_for("seed 7 •", "seed 8", "seed 9")
    terminal.wait_for_rest(0.1)
    assert not any(cell.reverse and cell.background for row in terminal.capture().rows for cell in row)
    terminal.press("Right", "l", "Enter", "v", "v", "p", "]", "}")
    terminal.wait_for("mountain ·")
    terminal.press("s")
    wait_until(lambda: "seed: 9" in (scree.folder / "a.yaml").read_text())
    for line in "kind: mountain", "palette: clouds", "camera-azimuth: 165", "camera-elevation: 16":
        assert line in (scree.folder / "a.yaml").read_text()
