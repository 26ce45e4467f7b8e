"""The workstation in tmux, from keys to files."""

import os
import random
import re
import shlex
import shutil
import signal
import subprocess
import termios

import pytest

from terminal import Screen, Terminal

SCREE = os.environ["SCREE"]
HILLS = "description: Rolling hills\nsize: 128\nseed: 7\nview: relief\n"
CYAN = 6
MODES = "alternate_on", "cursor_flag", "keypad_cursor_flag", "mouse_any_flag"


@pytest.fixture
def terminal(tmp_path):
    (tmp_path / "hills.yaml").write_text(HILLS)
    terminal = Terminal(tmp_path)
    yield terminal
    terminal.close()


def scree_in(folder, *words):
    return subprocess.run([SCREE, *words], cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, text=True)


def open_workstation(terminal, description="Rolling hills", **variables):
    terminal.start(SCREE, "-j", 2, **variables)
    return terminal.wait_for(description, " ms ", "q quit")


def chosen(screen):
    return next((line[3:].split("│")[0].strip() for line in screen.lines if line.startswith("│▸")), None)


def settings_of(terminal):
    descriptor = os.open(terminal.device, os.O_RDONLY | os.O_NOCTTY)
    try:
        flags = termios.tcgetattr(descriptor)[:4]
    finally:
        os.close(descriptor)
    return flags, [terminal.ask(name) for name in MODES]


def test_a_folder_with_no_profiles_opens_on_the_mountain(terminal, tmp_path):
    (tmp_path / "hills.yaml").unlink()
    screen = open_workstation(terminal, "┌ mountain ─")
    assert chosen(screen).split() == ["mountain", "bundled"] and len(screen.colours()) > 16


@pytest.mark.parametrize("text, caption", [("compare: {methods: [perlin, spectral], seeds: 3}", "2 methods · 3 seeds"),
                                           ("outputs: []", "no files")])
def test_the_caption_says_what_a_run_makes(terminal, tmp_path, text, caption):
    (tmp_path / "hills.yaml").write_text(f"{HILLS}{text}\n")
    assert f"128×128 · {caption} │" in open_workstation(terminal)


@pytest.mark.parametrize(
    "mode, variables",
    [
        ("truecolor", {"COLORTERM": "truecolor"}),
        ("truecolor", {"TERM": "xterm-kitty"}),
        ("256", {}),
        ("256", {"TERM": "xterm-256color"}),
        ("256", {"TERM": "never-heard-of"}),
        ("256", {"TERM": "screen-256color", "COLORTERM": "truecolor", "STY": "1.x"}),
        ("256", {"TERM": "xterm", "SCREE_COLOR": "256"}),
        ("16", {"TERM": "screen"}),
        ("16", {"TERM": "linux"}),
    ],
)
def test_the_preview_has_the_colours_that_show_prints(terminal, tmp_path, mode, variables):
    pixels = open_workstation(terminal, **variables).pixels()
    assert len(pixels) == len(pixels[0]) >= 36
    cells = f"{len(pixels)}x{len(pixels) // 2}"
    assert pixels == Screen(scree_in(tmp_path, "show", "hills.yaml", "--mode", mode, "--cells", cells).stdout).pixels()


@pytest.mark.parametrize("variables", [{"TERM": "vt100"}, {"NO_COLOR": "1"}, {"LC_ALL": "C"}])
def test_a_poor_terminal_gets_the_ramp(terminal, variables):
    screen = open_workstation(terminal, **variables)
    assert {(cell.foreground, cell.background) for row in screen.rows for cell in row} == {(None, None)}
    picture = [line[38:74] for line in screen.lines[2:20]]
    assert len(set("".join(picture))) >= 6 and set("".join(picture)) <= set(" .:-=+*#%@")
    assert str(screen).isascii() == ("LC_ALL" in variables)


def test_colours_stay_right_after_all_pairs_are_spent(terminal, tmp_path):
    seeds = range(20)  # of some 6,000 cells, most of them different, against 65,536 pairs
    for seed in seeds:
        text = f"description: seed {seed}.\nsize: 200x100\nseed: {seed}\nview: relief\n"
        (tmp_path / f"a{seed}.yaml").write_text(text)
    terminal.resize(180, 48)
    open_workstation(terminal, "seed 0.", COLORTERM="truecolor")
    for seed in seeds[1:]:
        terminal.press("j")
        terminal.wait_for(f"seed {seed}.")
    pixels = terminal.capture().pixels()
    cells = f"{len(pixels[0])}x{(len(pixels) + 1) // 2}"
    shown = scree_in(tmp_path, "show", f"a{seeds[-1]}.yaml", "--mode", "truecolor", "--cells", cells).stdout
    assert pixels == Screen(shown).pixels()


@pytest.mark.parametrize("commands", [["fg"], ["bg", "fg"]])
def test_suspending_and_resuming(terminal, commands):
    before = settings_of(terminal)
    pixels = open_workstation(terminal).pixels()
    during = settings_of(terminal)
    terminal.press("C-z")
    terminal.wait_for("Stopped")
    assert settings_of(terminal) == before
    for command in commands:
        terminal.enter(command)
    assert terminal.wait_for("Rolling hills", "q quit").pixels() == pixels
    assert settings_of(terminal) == during
    terminal.press("Enter")
    terminal.wait_for("◂ 128 ▸")


def test_settings_changed_while_it_is_suspended_stand(terminal):
    terminal.enter("exec dash -i")  # which, unlike bash, restores none itself
    open_workstation(terminal)
    terminal.press("C-z")
    terminal.wait_for("Stopped")
    terminal.enter("stty -ixon; fg")
    terminal.wait_for("Rolling hills", "q quit")
    terminal.press("q")
    assert terminal.status() == 0 and not settings_of(terminal)[0][0] & termios.IXON


@pytest.mark.parametrize("name", ["xterm-256color", "tmux-256color"])
def test_no_mouse_event_stops_the_screen(terminal, tmp_path, name):
    """After each, only a change on disk wakes it: a key would end a read that had blocked."""
    open_workstation(terminal, TERM=name)
    events = [(button, up) for button in (1, 2, 18, 34, 35, 66, 67, 128) for up in (False, True)] + [(0, True)]
    for number, (button, up) in enumerate(events):
        report = f"<{button};60;20{'Mm'[up]}" if name.startswith("xterm") else f"M{chr(32 + (3 if up else button % 96))}\\4"
        terminal.tmux("send-keys", "-l", f"\x1b[{report}")
        (tmp_path / "hills.yaml").write_text(f"description: Event {number}.\nsize: 8\n")
        terminal.wait_for(f"Event {number}.")


def test_keys_of_other_terminals_are_understood_or_ignored_whole(terminal, tmp_path):
    (tmp_path / "a.yaml").write_text("description: The first\nsize: 16\n")
    open_workstation(terminal, "The first", TERM="xterm-256color")
    terminal.tmux("send-keys", "-l", "\x1b[24;9~\x1b[33~\x1b[B")  # 2, 4 and 3 would each show another screen
    terminal.wait_for("Rolling hills")
    terminal.tmux("send-keys", "-l", "\x1b[1~")
    terminal.wait_for("The first")


def test_an_entry_that_was_copied_from_another_name_keeps_its_colours(terminal, tmp_path):
    source = subprocess.check_output(["infocmp", "xterm-256color"], text=True).split("file: ")[1].split()[0]
    (tmp_path / ".terminfo/m").mkdir(parents=True)
    shutil.copy(source, tmp_path / ".terminfo/m/mine")
    colours = open_workstation(terminal, TERM="mine", COLORTERM="truecolor").colours()
    assert sum(isinstance(colour, tuple) for colour in colours) > 16
    terminal.press("q")
    assert terminal.status() == 0


def test_help_lists_the_keys_and_gives_the_picture_back(terminal):
    pixels = open_workstation(terminal).pixels()
    for key in "Escape", "q", "?":
        terminal.press("?")
        screen = terminal.wait_for("Keys", "show the next screen")
        assert re.search(r"↓ j +go down", str(screen)) and re.search(r" r +queue a", str(screen))
        terminal.press(key)
        terminal.wait(lambda screen: "Keys" not in screen and screen.pixels() == pixels)


def test_a_broken_profile_shows_its_error_until_it_is_mended(terminal, tmp_path):
    (tmp_path / "broken.yml").write_text("size: 64\nfield:\n  hurts: 0.5\n")
    terminal.start(SCREE)
    assert not terminal.wait_for("broken.yml:3:3:", '"hurst"?', "q quit").pixels()
    (tmp_path / "broken.yml").write_text("description: Mended\n")
    (tmp_path / "another.yaml").write_text(HILLS)
    terminal.wait(lambda screen: "Mended" in screen and "another.yaml" in screen and screen.pixels())
    assert chosen(terminal.capture()) == "broken.yml"


def test_odd_names_line_up_and_control_nothing(terminal, tmp_path):
    (tmp_path / "a山の雲.yaml").write_text('description: "山 \\e[41mred"\n')
    (tmp_path / "b\x1b[41m.yaml").write_text(HILLS)
    (tmp_path / "folder.yaml").mkdir()
    screen = open_workstation(terminal, r"山 \x1b[41mred")
    assert r"b\x1b[41m.yaml" in screen and "folder" not in screen
    assert len({tuple(x for x, cell in enumerate(row) if cell.text == "│") for row in screen.rows[2:5]}) == 1


def test_a_long_list_scrolls(terminal, tmp_path):
    (tmp_path / "many").mkdir()
    for number in range(50):
        (tmp_path / f"many/take-{number}.yaml").write_text(f"description: Take {number}.\n")
    terminal.start(SCREE, "many")
    terminal.wait_for("Take 0.")
    for keys, number in (["NPage", "j"], 11), (["End", "Home", "Down", "Down", "k"], 1):
        terminal.press(*keys)
        assert chosen(terminal.wait_for(f"Take {number}.")) == f"take-{number}.yaml"


def test_resizes_and_random_keys_leave_it_whole(terminal):
    pixels = open_workstation(terminal).pixels()
    dice = random.Random(1)
    keys = ["j", "k", "Up", "Down", "NPage", "PPage", "G", "?", "x", "1", "C-l", "F5", "é"]
    terminal.enter("/.yaml")  # which leaves out the bundled ones, whatever they cost
    for columns, rows in [(1, 1), (2, 3), (5, 40), (200, 2), (9, 5), (30, 8), (160, 48)]:
        terminal.resize_and_wait(columns, rows)
        terminal.press(*dice.choices(keys, k=100), "g")
    terminal.wait(lambda screen: "Rolling hills" in screen and len(screen.pixels()) > 80)
    terminal.resize(80, 24)
    terminal.wait(lambda screen: screen.pixels() == pixels)
    terminal.press("q")
    assert terminal.status() == 0


def test_thousands_of_random_keys_on_every_screen(terminal, tmp_path):
    """The queue's folder cannot be made, so that no job outlives the test. Keys that are left over go to cat."""
    assert scree_in(tmp_path, "run", "hills.yaml", "--sweep", "seed=1..3").returncode == 0
    terminal.enter(f"EDITOR=true SCREE_STATE=/dev/null/none {shlex.quote(SCREE)} -j 2; echo status $?.; exec cat")
    terminal.wait_for("Rolling hills")
    dice = random.Random(2)
    keys = [*"abcdefghijklmnoprstuvxyzDGHJKLNRSU/?+-0.,[]<>{}()é11234", "Space", "Tab", "BSpace", "DC", "NPage", "C-l"]
    keys += ["Enter", "Left", "Right", "Down", "Down", "Up", "Escape"] * 4
    for size in [(80, 24), (1, 1), (200, 60), (2, 3), (5, 40), (120, 2), (9, 5), (30, 8), (60, 14), (80, 24)]:
        terminal.resize(*size)
        terminal.press(*dice.choices(keys, k=400))

    def answers(screen):
        terminal.press("Escape", "F1")
        return "Everywhere" in screen or "space shows more" in screen

    terminal.wait(answers)
    os.kill(terminal.foreground(), signal.SIGTERM)
    assert terminal.wait(lambda screen: re.search(r"status (\d+)\.", str(screen)))[1] == "143"


@pytest.mark.parametrize("keys", [["1"], ["Enter"], ["f"], ["t"], ["2"], ["3"], ["3", "t"], ["4"]], ids="".join)
def test_no_key_is_bound_twice(terminal, keys):
    terminal.resize(130, 40)
    open_workstation(terminal)
    terminal.press(*keys, "?")
    screen = terminal.wait_for("┌ Keys", "Everywhere", "show the keys")
    top = next(y for y, line in enumerate(screen.lines) if "┌ Keys" in line)
    left = screen.lines[top].index("┌ Keys")
    right = screen.lines[top].index("┐", left)
    bottom = next(y for y in range(top, len(screen.lines)) if screen.lines[y][left] == "└")
    cells = [cell for row in screen.rows[top:bottom] for cell in row[left:right]]
    bound = "".join(cell.text if cell.foreground == CYAN else " " for cell in cells).split()
    assert len(bound) > 10 and sorted(bound) == sorted(set(bound))


def test_an_idle_screen_sends_nothing_and_sleeps(terminal):
    open_workstation(terminal)
    for key, text in ("1", "Parameters"), ("2", "queue is empty"), ("3", "no runs yet"), ("4", "crease"):
        terminal.press(key)
        terminal.wait_for(text)
        terminal.wait_for_rest(0.3)


def test_refusals(terminal, tmp_path):
    result = scree_in(tmp_path)
    assert result.returncode == 2 and "needs a terminal" in result.stderr and not result.stdout
    for variables, message in ({"TERM": "dumb"}, "TERM=dumb"), ({"SCREE_COLOR": "asci"}, 'did you mean "ascii"?'):
        terminal.enter("clear")
        terminal.start(SCREE, **variables)
        terminal.wait(lambda screen: any(message in line and "env " not in line for line in screen.lines))
        assert terminal.status() == 2
