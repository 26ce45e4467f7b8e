"""The first screen in tmux: from keys to the profiles on disk."""

import os
import re
import signal
from pathlib import Path

import pytest

from terminal import Terminal, wait_until
from test_workstation import SCREE, chosen, open_workstation, scree_in, settings_of

HILLS = """\
# Tuned by hand
description: Rolling hills
size: 64
field:
  hurst: 0.7   # gentle
  interpolation: linear
view: map
"""


@pytest.fixture
def hills(tmp_path):
    (tmp_path / "hills.yaml").write_text(HILLS)
    return tmp_path / "hills.yaml"


@pytest.fixture
def terminal(hills):
    terminal = Terminal(hills.parent)
    yield terminal
    terminal.close()


def find(terminal, path):
    terminal.enter("/" + path)


def save(terminal, path):
    terminal.press("s")
    terminal.wait_for(f"Saved {path.name}")
    return path.read_bytes().decode()


def resolved(folder, name="hills.yaml"):
    """Runs a profile, and returns it with every value spelled out."""
    result = scree_in(folder, "run", name, "-o", "check")
    assert result.returncode == 0, result.stderr
    return (folder / "check/profile.yaml").read_text()


def click(terminal, x, y, button=0):
    terminal.tmux("send-keys", "-l", f"\x1b[<{button};{x + 1};{y + 1}M" + f"\x1b[<0;{x + 1};{y + 1}m" * (button == 0))


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
def test_a_nudge_changes_the_picture_and_one_value_of_the_file(terminal, hills, ending):
    text = HILLS.replace("\n", ending)
    hills.write_bytes(text.encode())
    before = open_workstation(terminal).pixels()
    terminal.press("Enter")
    find(terminal, "field.hurst")
    terminal.press("Left", "h")
    terminal.wait(lambda screen: "◂ 0.6 ▸" in screen and "hills.yaml •" in screen and screen.pixels() != before)
    assert "from 0.01 to" in terminal.capture() and hills.read_bytes().decode() == text
    terminal.press("u", "u")
    terminal.wait(lambda screen: "•" not in screen and screen.pixels() == before)
    terminal.press("U")
    assert save(terminal, hills) == text.replace("0.7", "0.65")


def test_typing_is_checked_and_text_is_quoted(terminal, hills):
    open_workstation(terminal)
    terminal.press("Enter")
    find(terminal, "field.hurst")
    terminal.enter("\r99")
    terminal.wait_for("hurst must be a number")
    terminal.enter("0.55")
    find(terminal, "description")
    terminal.press("Enter", "C-u")
    terminal.tmux("send-keys", "-l", "山: é雲 #1")
    terminal.press("Left", "Left", "Left", "BSpace", "Enter")
    assert save(terminal, hills) == HILLS.replace("0.7", "0.55").replace("Rolling hills", "'山: é #1'")


def test_a_new_method_or_view_drops_the_keys_that_it_does_not_know(terminal, hills):
    hills.write_text(HILLS.replace("view: map", "view: {kind: relief, tint: 0.5}\nsweep: {field.cell: [0.2, 0.4]}"))
    open_workstation(terminal)
    terminal.press("Enter")
    for path, name in ("field.method", "diamond-square"), ("view.kind", "map"):
        find(terminal, path)
        terminal.enter("\r" + name)
    text = save(terminal, hills)
    assert "hurst: 0.7   # gentle" in text and not re.search("interpolation|tint|sweep", text)
    assert "method: diamond-square" in resolved(hills.parent)


def test_steps_layers_outputs_and_axes_come_and_go(terminal, hills):
    open_workstation(terminal)
    terminal.press("Enter")
    for keys in "field.steps\rpower", "field.steps\rblur", "layers\rlow", "outputs\rnpy", "sweep\rseed\r1..3":
        terminal.enter("a" + keys)
    find(terminal, "field.steps.1.radius")
    terminal.enter("\r0.03")
    for path in "field.steps.0", "outputs.1":
        find(terminal, path)
        terminal.press("d")
    terminal.wait_for("3 points")
    assert save(terminal, hills).startswith("# Tuned by hand\n")
    text = resolved(hills.parent)
    assert re.search(r"- blur:\s+radius: 0.03", text) and "power" not in text and "  low:\n" in text
    assert len(list(hills.parent.glob("check/*/field.npy"))) == 3 and not list(hills.parent.glob("check/*/*.raw"))


def test_a_step_moves_with_its_keys_and_its_axis(terminal, hills):
    steps = "  steps:\n    - blur: {radius: 0.03}\n    - power\n    - terraces\n"
    hills.write_text(HILLS.replace("view:", f"{steps}sweep:\n  field.steps.0.radius: [0.01, 0.02]\n  seed: 1..2\nview:"))
    open_workstation(terminal)
    terminal.press("Enter")
    find(terminal, "field.steps.0.radius")
    terminal.press(")", ")", ")", "(")
    terminal.wait_for("├ field.steps.1.radius", "4 points")
    text = save(terminal, hills)
    assert re.findall("power|blur|terraces", text) == ["power", "blur", "terraces"] and "0.7   # gentle" in text
    assert re.search(r"blur:\s+\{?radius: 0.03.*field.steps.1.radius: \[0.01, 0.02\].*seed: 1..2", text, re.S)


def test_the_globe_water_and_an_outputs_keys_are_live(terminal, hills):
    seen = [open_workstation(terminal).pixels()]
    terminal.press("Enter")
    for keys in "afield.steps\rerode", "afield.steps\rlakes", "/view.kind\r\rglobe":
        terminal.enter(keys)
        seen.append(terminal.wait(lambda screen: " ms " in screen and screen.pixels() not in [[], *seen] and screen.pixels()))
    terminal.enter("aoutputs\robj")
    terminal.enter("/outputs.2.width")
    terminal.enter("\r0.4")
    assert re.search(r"obj:\s*\{?width: 0.4", save(terminal, hills))


def test_new_copy_rename_filter_and_delete(terminal, hills):
    folder = hills.parent
    open_workstation(terminal)
    terminal.press("N")
    terminal.enter("chills")
    terminal.wait_for("hills.yaml exists already")
    terminal.enter("dales")
    terminal.enter("Rvales")
    terminal.enter("nplain")
    terminal.wait(lambda screen: chosen(screen) == "plain.yaml")
    assert sorted(path.name for path in folder.glob("*.yaml")) == ["hills.yaml", "plain.yaml", "vales.yaml"]
    assert hills.read_text() == HILLS and re.search(r"^seed: \d+$", (folder / "vales.yaml").read_text(), re.M)
    assert scree_in(folder, "check", "plain.yaml").returncode == 0

    terminal.enter("/VALE")
    terminal.press("d", "n")
    terminal.wait(lambda screen: chosen(screen) == "vales.yaml" and "plain" not in screen and "Delete" not in screen)
    assert (folder / "vales.yaml").exists()
    terminal.press("d", "y", "Escape")
    terminal.wait_for("plain.yaml")
    assert not (folder / "vales.yaml").exists()


def test_a_file_that_changed_on_disk_is_never_overwritten(terminal, hills):
    open_workstation(terminal)
    terminal.press("Enter", "Right")
    terminal.wait_for("128×128")
    hills.write_text(HILLS + "seed: 5\n")
    terminal.press("s")
    terminal.wait_for("hills.yaml has changed on disk")
    terminal.press("Enter")
    terminal.wait_for("Saved hills-2.yaml")
    assert hills.read_text() == HILLS + "seed: 5\n"
    assert (hills.parent / "hills-2.yaml").read_text() == HILLS.replace("64", "128")


def test_a_bundled_profile_is_saved_as_a_copy(terminal, hills):
    open_workstation(terminal)
    terminal.enter("/mountain")
    terminal.press("Enter")
    find(terminal, "seed")
    terminal.enter("\r4321")
    terminal.press("s", "Enter")
    terminal.wait_for("Saved mountain.yaml")
    bundled = (Path(__file__).parents[2] / "profiles/mountain.yaml").read_text()
    assert (hills.parent / "mountain.yaml").read_text() == re.sub(r"(?m)^seed: \d+", "seed: 4321", bundled)
    terminal.press("q")
    assert terminal.status() == 0


def test_quitting_with_unsaved_edits_asks(terminal, hills):
    open_workstation(terminal)
    terminal.press("N", "/", "mountain", "Enter", "q")
    terminal.wait_for("hills.yaml has unsaved edits")
    terminal.press("n")
    terminal.wait(lambda screen: "unsaved" not in screen)
    terminal.press("C-c")
    terminal.wait_for("hills.yaml has unsaved edits")
    terminal.press("y")
    assert terminal.status() == 0 and hills.read_text() == HILLS


def test_the_editor_has_the_terminal_and_its_signals(terminal, hills):
    editor = hills.parent / "editor"
    editor.write_text('#!/bin/sh\ntrap "" INT\necho "editing $2"\nread -r line\necho "$line" >> "$2"\n')
    editor.chmod(0o755)
    before = settings_of(terminal)
    open_workstation(terminal, EDITOR=f"{editor} --wait")
    during = settings_of(terminal)
    terminal.press("e")
    terminal.wait_for("editing hills.yaml")
    assert settings_of(terminal) == before
    terminal.press("C-c")
    terminal.enter("seed: 4321")
    terminal.wait_for("4321", "Rolling hills", "q quit")
    assert settings_of(terminal) == during and hills.read_text() == HILLS + "seed: 4321\n"


def test_a_wrong_key_is_mended_in_the_form(terminal, hills):
    hills.write_text(HILLS + "sede: 4\n")
    terminal.start(SCREE)
    terminal.wait_for("hills.yaml:8:1:")
    terminal.press("Enter", "End", "d")
    terminal.wait(lambda screen: screen.pixels())
    assert save(terminal, hills) == HILLS


def test_the_mouse_chooses_and_nudges(terminal):
    screen = open_workstation(terminal, TERM="xterm-256color")
    click(terminal, 5, next(y for y, line in enumerate(screen.lines) if "│ seed " in line))
    y, line = terminal.wait(lambda screen: next((row for row in enumerate(screen.lines) if "◂ 1 ▸" in row[1]), None))
    click(terminal, line.index("▸"), y)
    terminal.wait_for("◂ 2 ▸")
    click(terminal, 5, y, button=64)
    terminal.wait_for("◂ 64 ▸")
    click(terminal, screen.lines[0].index("Queue"), 0)
    terminal.wait(lambda screen: "Parameters" not in screen)


@pytest.mark.parametrize("how, status", [("q", 0), ("C-c", 0), (signal.SIGTERM, 143)])
def test_leaving_restores_the_terminal(terminal, how, status):
    before = settings_of(terminal)
    open_workstation(terminal)
    wait_until(lambda: settings_of(terminal) != before)
    if isinstance(how, str):
        terminal.press(how)
    else:
        os.kill(terminal.foreground(), how)
    assert terminal.status() == status and settings_of(terminal) == before
