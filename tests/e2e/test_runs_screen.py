"""The workstation's Runs screen, from keys to files."""

import functools
import json
import random
import re

import jobs
from program import SCREE, listing, products, results
from terminal import Screen, wait_until

SWEEP = "{size: 64, outputs: [png], sweep: {seed: 1..3, field.hurst: [0.3, 0.9]}}"
FILM = "{size: 64, frames: 5, field: {evolve: 2}, outputs: [png]}"


def start(terminal, scree, *texts):
    terminal.start(SCREE, "-j", 2, SCREE_STATE=scree.environment["SCREE_STATE"])
    terminal.wait_for("3 Runs")
    terminal.press("3")
    return terminal.wait_for("┌ Runs", *texts)


def points(screen):
    """The numbers of the points in the table."""
    return [int(found[1]) for line in screen.lines if (found := re.match(r"│[▸ ][* ] *(\d+)  ", line))]


def wait_for_picture(terminal, scree, what):
    """Until the screen has just what `scree show` prints for it."""
    @functools.cache
    def printed(columns, rows):
        return Screen(scree("show", what, "--mode", "256", "--cells", f"{columns}x{rows}").text).pixels()

    terminal.wait(lambda screen: (shown := screen.pixels()) and shown == printed(len(shown[0]), (len(shown) + 1) // 2))


def test_points_sort_by_any_measure_and_open(terminal, scree):
    run = scree.run(SWEEP, "-o", "runs/sweep")
    start(terminal, scree, "sweep")
    terminal.press("Enter")
    terminal.wait(lambda screen: "seed 3, hurst 0.9" in screen and screen.pixels())

    def order(measure):
        return [int(row["point"]) for row in sorted(results(run), key=lambda row: float(row[measure]))]

    for keys, expected in (["t", "s", "std", "Enter"], order("std")), (["h", "S"], order("mean")[::-1]):
        terminal.press(*keys)
        terminal.wait(lambda screen: points(screen) == expected)
    terminal.press("j", "Enter")
    terminal.wait_for("┌ Point")
    wait_for_picture(terminal, scree, run / results(run)[order("mean")[-2]]["folder"] / "picture.png")
    terminal.press("BSpace", "BSpace")
    terminal.wait_for("┌ Runs")


def test_the_mouse_opens_and_sorts(terminal, scree):
    def click(text):
        screen = terminal.wait_for(text)
        y = next(y for y, line in enumerate(screen.lines) if text in line)
        place = chr(33 + screen.lines[y].index(text)) + chr(33 + y)
        terminal.press(f"\x1b[M {place}\x1b[M#{place}")

    scree.run(SWEEP, "-o", "runs/sweep")
    start(terminal, scree)
    click("sweep")
    terminal.wait_for("┌ runs/sweep")
    terminal.press("t")
    for expected in [0, 2, 4, 1, 3, 5], [1, 3, 5, 0, 2, 4]:
        click("field.hurst")
        terminal.wait(lambda screen: points(screen) == expected)


def test_a_sequence_steps_and_plays(terminal, scree):
    run = scree.run(FILM, "-o", "runs/film")
    start(terminal, scree, "film")
    terminal.press("Enter", ",")
    terminal.wait_for("frame 5/5")
    wait_for_picture(terminal, scree, run / "picture-0004.png")
    terminal.press("Space")
    terminal.wait_for("▶ frame 2/5")


def test_a_run_with_no_pictures_is_shown_from_its_profile(terminal, scree):
    run = scree.run("{size: 64, seed: 5, outputs: [raw]}", "-o", "runs/bare")
    start(terminal, scree, "bare")
    terminal.press("Enter")
    terminal.wait_for("from its profile")
    wait_for_picture(terminal, scree, run)


def test_a_contrast_lists_just_the_keys_that_differ(terminal, scree):
    scree.run("{size: 32, field: {hurst: 0.4, steps: [blur: {radius: 0.02}]}}", "-o", "runs/a")
    scree.run("{size: 32, field: {hurst: 0.6, steps: [blur: {radius: 0.03}]}}", "-o", "runs/b")
    start(terminal, scree, "1/2")
    terminal.press("s", "run", "Enter", "S", "m", "l", "c")
    screen = terminal.wait_for("Keys that differ", "→")
    assert re.findall(r"│ (\S+) +(\S+) +→ +(\S+)", str(screen)) == [("field.hurst", "0.4", "0.6"),
                                                                  ("field.steps.0.radius", "0.02", "0.03")]


def test_deleting_asks_and_takes_only_what_scree_wrote(terminal, scree):
    run = scree.run(SWEEP, "-o", "runs/sweep")
    first, second, third = sorted(run.glob("000*"))[:3]
    kept = [scree.write(first / "notes.txt", "mine"), scree.write(second / "picture.png", "painted over")]
    third.rename(scree.folder / "elsewhere")
    third.symlink_to(scree.folder / "elsewhere")
    before, elsewhere = listing(run), listing(third)
    start(terminal, scree, "sweep")
    terminal.press("d")
    terminal.wait_for("Delete runs/sweep, with all its points?")
    terminal.press("n")
    terminal.wait(lambda screen: "Delete runs" not in screen)
    assert listing(run) == before
    terminal.press("d", "y")
    terminal.wait_for("kept files that scree did not write", "There are no runs")
    assert set(run.rglob("*")) == {first, second, third, *kept} and listing(third) == elsewhere


def test_a_run_in_use_is_not_deleted_until_it_is_let_go(terminal, scree):
    def refused(why):
        terminal.press("d", "y")
        terminal.wait_for("┌ Error", why)
        terminal.press("Escape")
        terminal.wait(lambda screen: "┌ Error" not in screen)
        assert (run / "run.json").exists()

    words = [scree.write("long.yaml", FILM), "frames=100000", "-o", run := scree.folder / "runs/long"]
    process = scree.start("run", *words, "-j", 1)
    wait_until(lambda: list(run.glob("picture-*.png")))
    start(terminal, scree, "running")
    refused("is being made")
    process.kill()
    scree("queue", "pause", number := int(scree("submit", *words).text))
    terminal.wait_for("partial")
    refused(f"job {number} has not finished")
    scree("queue", "cancel", number)
    terminal.press("d", "y")
    terminal.wait_for("Deleted runs/long")
    assert not run.exists()


def test_odd_runs_show_what_they_are_and_survive_any_keys(terminal, scree):
    scree("compare", "size=32", "compare.seeds=2", "compare.methods=[superposition, perlin]", "-o", "runs/compared")
    scree.run(FILM, "--shard", "0/2", "-o", "runs/山\x1b[41m")
    scree.write("runs/damaged/run.json", '{"scree": 1, "name": ')
    scree.write("runs/newer/run.json", json.dumps({"scree": 99}))
    scree.write("runs/not-a-run/notes.txt", "")
    jobs.until(scree, jobs.submit(scree, SWEEP, "-o", "far/away"), "done")
    start(terminal, scree, "away")
    terminal.press("t", "h", "h", "S")
    screen = terminal.wait_for("run▴")
    assert re.findall(r"│[▸ ] (\S+) +([a-z]+) ", "\n".join(screen.lines[3:])) == [
        ("away", "done"), ("compared", "done"), ("damaged", "unreadable"), ("newer", "unreadable"),
        (r"山\x1b[41m", "partial")]
    assert len({len(row) for row in screen.rows[2:8]}) == 1
    for keys, text in (["j", "j"], "is damaged"), (["j", "Enter"], "upgrade"), (["BSpace", "g", "j", "Enter"], "perlin"):
        terminal.press(*keys)
        terminal.wait_for(text)

    dice = random.Random(1)
    keys = [*"hjkl" * 3, *"tSmc,.gG23333[]KJ", "Enter", "Enter", "BSpace", "Space", "NPage", "C-l"]
    for columns, rows in [(1, 1), (2, 3), (5, 40), (200, 2), (9, 5), (30, 8), (200, 60), (80, 24)]:
        terminal.resize_and_wait(columns, rows)
        for _ in range(25):
            terminal.press(*dice.choices(keys, k=3))
    terminal.press("q")
    assert terminal.status() == 0


def test_a_profile_made_of_a_point_makes_it_again(terminal, scree):
    run = scree.run("mountain", "size=32", "view.resolution=32x18", "--sweep", "seed=1..3", "-o", "runs/three")
    taken = scree.write("three-1.yaml", "# mine\n")
    start(terminal, scree, "three")
    terminal.press("Enter")
    terminal.wait_for("seed 2")
    terminal.press("l", "n", "Enter", "C-u", "best", "Enter")
    terminal.wait_for("┌ Profiles", "best.yaml")
    assert taken.read_text() == "# mine\n" and "antialias" not in (scree.folder / "best.yaml").read_text()
    assert products(scree.run("best.yaml")) == products(run / "0001-seed-2")
