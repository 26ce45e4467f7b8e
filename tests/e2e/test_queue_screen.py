"""The workstation's `r`, and its Queue screen, from keys to jobs and files."""

import os
import re
import signal
import subprocess
from pathlib import Path

import pytest

import jobs
from program import SCREE, pixels, products
from terminal import Screen, wait_until

HILLS = "description: Rolling hills\nsize: 128\nseed: 7\nview: relief\n"
FILM = "description: Far too much\nsize: 256\noutputs: [png]\nframes: 20000\nfield: {evolve: 50}\n"


def start(terminal, scree, *keys, **variables):
    terminal.start(SCREE, "-j", 1, **{"SCREE_STATE": scree.environment["SCREE_STATE"]} | variables)
    terminal.wait_for("2 Queue")
    if keys:
        terminal.press(*keys)


def rows(screen):
    """The id and state of each job on the screen."""
    return [(int(found[1]), found[2]) for line in screen.lines if (found := re.match(r"│[▸ ] *(\d+) \S+ +([a-z]+) ", line))]


def paused_jobs(scree, count):
    """The first job keeps the runner from the others until all are paused."""
    for seed in range(count):
        jobs.submit(scree, jobs.ENDLESS, f"seed={seed}")
    scree("queue", "pause")


def test_r_goes_from_a_profile_to_finished_files(terminal, scree):
    scree.write("hills.yaml", HILLS)
    start(terminal, scree, "r")
    folder = terminal.wait(lambda screen: re.search(r"Done: the files are in (runs/hills-\w{6})", screen.lines[-1]))[1]
    assert pixels(scree.folder / folder / "picture.png").shape[:2] == (128, 128)
    assert products(scree.folder / folder) == products(scree.run("hills.yaml", "-o", "again"))

    terminal.press("2")
    shown = terminal.wait(lambda screen: rows(screen) == [(1, "done")] and "submitted" in screen and screen.pixels())
    cells = f"{len(shown[0])}x{len(shown) // 2}"
    assert shown == Screen(scree("show", folder, "--mode", "256", "--cells", cells).text).pixels()
    terminal.press("q")
    assert terminal.status() == 0 and folder in terminal.capture()


def test_a_broken_profile_is_not_queued(terminal, scree):
    scree.write("broken.yaml", "size: 64\nfield:\n  hurts: 0.5\n")
    start(terminal, scree, "r")
    terminal.wait_for("┌ Error", "Could not queue broken")
    assert not (scree.folder / "runs").exists() and scree.json("queue") == []


def test_a_job_is_watched_paused_resumed_cancelled_retried_and_removed(terminal, scree):
    scree.write("film.yaml", FILM)
    start(terminal, scree, "r", "r", "2")
    screen = terminal.wait_for("Already queued film as job 1", "┌ frame ", " left", "/s", "started")
    assert re.search(r"1 running [█░]+ +\d+%", screen.lines[0]) and screen.pixels()
    for keys, state in ("p", "paused"), ("p", "running"), ("d", "running"), ("x", "cancelled"), ("r", "running"):
        terminal.press(keys)
        terminal.wait(lambda screen: rows(screen) == [(1, state)] and (keys != "d" or "x cancels it" in screen))
        assert jobs.job(scree, 1)["state"] == state
    terminal.press("x", "d")
    terminal.wait_for("The queue is empty")
    assert scree.json("queue") == [] and list(scree.folder.glob("runs/*/picture-*.png"))


def test_jobs_are_reordered_by_keys_and_chosen_by_the_mouse(terminal, scree):
    paused_jobs(scree, 4)
    start(terminal, scree, "2")
    terminal.wait_for("4 paused")
    click = ["\x1b[M *%\x1b[M#*%"]  # column 10, row 5
    for keys, order in (["J", "J"], [2, 3, 1, 4]), (["G", "t"], [4, 2, 3, 1]), (click + ["K"], [2, 4, 3, 1]):
        terminal.press(*keys)
        terminal.wait(lambda screen: [number for number, _ in rows(screen)] == order)
        assert [job["id"] for job in scree.json("queue")] == order


def test_a_job_from_the_command_line_appears_and_shows_its_error(terminal, scree):
    scree.environment["SCREE_STATE"] = str(scree.folder / "not/there/yet")
    start(terminal, scree, "2")
    terminal.wait_for("The queue is empty")
    assert not (scree.folder / "not").exists()
    paused_jobs(scree, 1)
    jobs.submit(scree, scree.write("山\x1b[41m.yaml", HILLS).name, "-o", "out")
    screen = terminal.wait(lambda screen: rows(screen) == [(1, "paused"), (2, "done")] and screen)
    assert r"山\x1b[41m" in screen and len({len(row) for row in screen.rows[1:6]}) == 1

    run = Path(jobs.job(scree, 1)["run"])
    run.mkdir(parents=True, exist_ok=True)
    (run / "run.json").write_text("mine")
    terminal.press("g", "p")
    terminal.wait_for("Job 1 failed", "1 failed")


@pytest.mark.parametrize("how, status", [("q", 0), ("C-c", 0), (signal.SIGTERM, 143), ("hang up", None)])
def test_leaving_leaves_the_job_running(terminal, scree, how, status):
    scree.write("film.yaml", FILM)
    start(terminal, scree, "r")
    terminal.wait_for("1 running")
    if status is None:
        terminal.close()
    else:
        terminal.press(how) if isinstance(how, str) else os.kill(terminal.foreground(), how)
        assert terminal.status() == status and terminal.ask("alternate_on") == "0"
        assert "1 job goes on in the background" in terminal.capture()
    made = wait_until(lambda: jobs.runner(scree))["frames"]
    wait_until(lambda: (jobs.runner(scree) or {}).get("frames", 0) > made)


def test_a_job_that_is_queued_while_quitting_is_not_lost(terminal, scree):
    scree.write("hills.yaml", HILLS)
    start(terminal, scree, "r", "q")
    assert terminal.status() == 0
    jobs.until(scree, 1, "done")


def test_starting_wakes_a_dead_runner(terminal, scree):
    jobs.until(scree, jobs.submit(scree, jobs.ENDLESS), "running")
    assert jobs.kill_runner(scree)
    start(terminal, scree)
    wait_until(lambda: jobs.runner(scree))


def test_a_queue_that_cannot_be_used_stops_nothing_else(terminal, scree):
    scree.write("hills.yaml", HILLS)
    damaged = scree.write("state/queue.db", "not a database" * 100)
    start(terminal, scree)
    terminal.wait(lambda screen: "queue: error" in screen and screen.pixels())
    terminal.press("r")
    terminal.wait_for("┌ Error", "Could not queue hills")
    terminal.press("Escape", "2")
    terminal.wait_for("┌ Jobs", "queue.db")
    damaged.unlink()
    terminal.wait(lambda screen: "The queue is empty" in screen and "queue: error" not in screen)


def test_the_screen_sleeps_while_no_job_is_active(terminal, scree):
    paused_jobs(scree, 1)
    start(terminal, scree, "2")
    terminal.wait_for("1 paused", "submitted")
    terminal.wait_for_rest(0.6)  # an active job is polled twice in that time


@pytest.mark.cluster
def test_a_slurm_job_is_shown_and_cancelled(terminal, scree):
    scree.environment["SLURM_CONF"] = os.environ["SLURM_CONF"]
    array = jobs.job(scree, jobs.submit(scree, HILLS, "--slurm", "--", "--hold"))["slurm"]["array"]
    terminal.resize(160, 30)
    start(terminal, scree, "2", SLURM_CONF=os.environ["SLURM_CONF"])
    terminal.wait(lambda screen: rows(screen) == [(1, "queued")] and f"Slurm {array}" in screen)
    terminal.press("x")
    terminal.wait(lambda screen: rows(screen) == [(1, "cancelled")])
    assert str(array) not in subprocess.check_output(["squeue", "-h", "-o", "%F"], text=True).split()
