"""`scree submit`, `scree queue` and the runner."""

import os
import random
import signal
import sqlite3
import time
from contextlib import closing
from pathlib import Path

import pytest

from jobs import ENDLESS, job, kill_runner, runner, submit, until
from program import SANITIZED, products, summary
from terminal import wait_until

SMALL = "{size: 32, sweep: {seed: 1..3}}"


def edit_queue(scree, statement):
    with closing(sqlite3.connect(scree.folder / "state/queue.db", timeout=30)) as database, database:
        database.execute(statement)


@pytest.mark.threads
def test_a_job_makes_what_a_run_does_and_the_runner_leaves(scree):
    number = submit(scree, SMALL)
    scree("queue", "wait", number)
    found = job(scree, number)
    assert (found["state"], found["progress"], found["frames_done"], found["frames"]) == ("done", 1, 3, 3)
    assert products(Path(found["run"])) == products(scree.run(SMALL, "-o", "direct"))
    assert [line.split()[-1] for line in scree("queue", "log", number).text.splitlines()] == ["submitted", "started", "done"]
    assert all(path.stat().st_mode & 0o077 == 0 for path in [scree.folder / "state", *(scree.folder / "state").iterdir()])
    wait_until(lambda: not runner(scree))


def test_a_job_is_frozen_when_it_is_submitted(scree):
    blocker = submit(scree, ENDLESS)
    scree("gen", "size=20", "-o", "land.npy")
    profile = scree.write("here/p.yaml", "{field: {method: file, path: ../land.npy}, sweep: {view.sea: [0, 0.1]}}")
    expected = products(scree.run(profile, "-o", "direct"))
    number = submit(scree, "p.yaml", "-o", "../out", before=["env", "-C", "here"])
    profile.write_text("size: 8")
    os.rename(profile, scree.folder / "gone")
    scree("queue", "cancel", blocker)
    scree("queue", "wait", number, before=["env", "-C", "/"])
    assert products(scree.folder / "out") == expected


@pytest.mark.threads
def test_pause_resume_top_and_cancel(scree):
    long, second, third = submit(scree, ENDLESS), submit(scree, ENDLESS, "seed=2"), submit(scree, SMALL)
    until(scree, long, lambda found: found["progress"] > 0)
    assert os.getpriority(os.PRIO_PROCESS, runner(scree)["process"]) >= 10
    assert "cancel it first" in scree("queue", "remove", long, status=2).errors
    scree("queue", "top", third)
    scree("queue", "pause", long)
    until(scree, second, "running")
    assert [found["state"] for found in scree.json("queue")] == ["done", "paused", "running"]

    scree("queue", "resume")
    scree("queue", "cancel", second)
    until(scree, long, "running")
    scree("queue", "cancel", long)
    wait_until(lambda: not runner(scree))  # which it could not be, if it had not stopped inside the field
    scree("queue", "wait")
    scree("queue", "wait", long, status=1)
    scree("queue", "remove")
    assert [found["id"] for found in scree.json("queue")] == [long, second] and submit(scree, SMALL) == third + 1


def test_kills_at_random_moments_lose_nothing(scree):
    text = "{size: 96, frames: 25, field: {evolve: 1}, outputs: [png, npy, raw], sweep: {seed: 1..%d}}" % (3 if SANITIZED else 12)
    expected = products(scree.run(text, "-o", "calm"))
    pictures = sum(name.endswith(".png") for name in expected)
    moments, kills, wanted = random.Random(1), 0, 15 if SANITIZED else 50

    def count(run):
        return len(list(run.glob("*/*.png")))

    for attempt in range(wanted):
        run, made = scree.folder / f"killed-{attempt}", {}
        words = "submit", "test.yaml", "-o", run
        while kills < wanted and len(made) < pictures:
            scree.start(*words)  # not waited for: a sanitized program can take longer to exit than the job does to run
            words = "queue",  # asking is all that it takes to start another runner
            wait_until(lambda: runner(scree) or count(run) == pictures)
            if kills % 4 == 0:  # now and then it must get further than the frames in hand, or it would be given up
                wait_until(lambda: count(run) >= min(len(made) + 5, pictures))
            time.sleep(moments.uniform(0, 0.015))
            kills += kill_runner(scree)
            for path in run.glob("*/*.png"):
                made.setdefault(path, path.stat().st_mtime_ns)
        scree("queue", "wait")
        assert products(run) == expected and all(path.stat().st_mtime_ns == made[path] for path in made)
        scree("verify", run)
        if kills == wanted:
            return
    pytest.fail(f"only {kills} kills found a runner")


def test_a_job_that_keeps_killing_the_runner_fails_and_blocks_nothing(scree):
    deadly, harmless = submit(scree, ENDLESS), submit(scree, SMALL)
    deaths = 0

    def stage():
        return "over" if job(scree, deadly)["state"] == "failed" else (runner(scree) or {}).get("job") == deadly

    while deaths < 20 and wait_until(stage) != "over":
        deaths += kill_runner(scree)
    assert scree("queue", "log", deadly).text.count("the runner died") == 7 and job(scree, harmless)["state"] == "done"
    assert "kept dying" in scree("queue", "wait", status=1).errors
    scree("queue", "retry")
    until(scree, deadly, "running")


def test_a_runner_that_is_asked_to_stop_puts_its_job_back(scree):
    number = submit(scree, ENDLESS)
    until(scree, number, lambda found: found["progress"] > 0)
    kill_runner(scree, signal.SIGTERM)
    until(scree, number, "running")
    assert "was stopped" in scree("queue", "log", number).text


def test_a_job_waits_for_memory_while_others_pass(scree):
    blocker, large, small = submit(scree, ENDLESS), submit(scree, SMALL), submit(scree, SMALL, "size=16")
    lines = dict(line.split(":") for line in Path("/proc/meminfo").read_text().splitlines())
    edit_queue(scree, f"UPDATE jobs SET memory = {int(lines['MemTotal'].split()[0]) * 1024 - 1} WHERE id = {large}")
    scree("queue", "cancel", blocker)
    scree("queue", "wait", small)
    assert job(scree, large)["state"] != "done" and "of memory" in scree("queue").text


def test_two_experiments_cannot_be_aimed_at_one_folder(scree):
    submit(scree, ENDLESS)
    submit(scree, SMALL, "-o", "shared")
    assert "job 2 will make another experiment" in scree("submit", "islands", "-o", "shared", status=2).errors


@pytest.mark.threads
def test_submissions_side_by_side_all_arrive(scree):
    scree.write("p.yaml", "size: 16")
    processes = [scree.start("submit", "p.yaml", f"seed={seed}") for seed in range(8)]
    assert sorted(int(process.stdout.read()) for process in processes) == list(range(1, 9))
    scree("queue", "wait")
    assert [summary(run)["state"] for run in (scree.folder / "runs").iterdir()] == ["done"] * 8


def mock_slurm(scree, **scripts):
    for name, script in ({"scontrol": "", "sbatch": "echo 7", "squeue": "echo 7 PD", "scancel": ""} | scripts).items():
        scree.write(f"bin/{name}", f"#!/bin/sh\n{script}\n").chmod(0o755)
    scree.environment["PATH"] = f"{scree.folder}/bin:{os.environ['PATH']}"


def test_ctrl_c_while_slurm_is_asked_loses_no_job(scree):
    mock_slurm(scree, sbatch="kill -INT $PPID; echo 7")
    scree("submit", "islands", "--slurm", status=None)
    assert [found["slurm"]["array"] for found in scree.json("queue")] == [7]


def test_a_retry_that_cannot_be_stored_is_taken_back_from_slurm(scree):
    mock_slurm(scree)
    scree("queue", "cancel", number := submit(scree, "islands", "--slurm"))
    obstacle, cancelled = scree.folder / "state/queue.db-journal", scree.folder / "cancelled"
    mock_slurm(scree, sbatch=f"mkdir -p '{obstacle}'; echo 8", scancel=f"echo \"$@\" >'{cancelled}'")
    assert "queue.db" in scree("queue", "retry", number, status=1).errors
    obstacle.rmdir()
    assert "8" in cancelled.read_text().split() and job(scree, number)["state"] == "cancelled"


def test_deleting_the_queue_stops_its_job_and_a_new_one_works(scree):
    until(scree, submit(scree, ENDLESS), lambda found: found["progress"] > 0)
    (scree.folder / "state/queue.db").unlink()
    assert [submit(scree, SMALL, f"size={size}") for size in (8, 9)] == [1, 2]
    scree("queue", "wait", 1, 2)


def test_a_newer_queue_is_refused_untouched(scree):
    scree("queue", "wait", submit(scree, SMALL))
    wait_until(lambda: not runner(scree))
    edit_queue(scree, "PRAGMA user_version = 2")
    assert "format 2" in scree.refuses("queue") and "format 2" in scree.refuses("submit", "islands")


@pytest.mark.parametrize("words, message", [
    (("submit", "islands", "field.hurst=9"), "hurst"),
    (("submit", "islands", "--", "--time=5"), "unexpected"),
    (("submit", "islands", "-o", "/dev/null/run"), "/dev/null/run"),
    (("queue", "cancle", "1"), 'did you mean "cancel"'),
    (("queue", "cancel"), "name the jobs"),
    (("queue", "wait", "7"), "no job 7"),
])
def test_a_wrong_request_leaves_no_trace(scree, words, message):
    assert message in scree.refuses(*words)
