"""Sweeps, resuming, shards and `scree verify`."""

import os
import random
import signal
import time

import numpy as np
import pytest

from program import SANITIZED, listing, products, results, summary

SWEEP = "{size: 48x32, frames: 3, field: {evolve: 1}, outputs: [png, raw, npy], sweep: {seed: 1..3}}"


def test_a_sweep_makes_every_combination(scree):
    run = scree.run("{size: 96, outputs: npy, sweep: {seed: 3..4}}", "--sweep", "field.hurst=0.2..0.8:0.3")
    rows = results(run)
    assert [(row["seed"], row["field.hurst"]) for row in rows] == [(s, h) for s in "34" for h in ("0.2", "0.5", "0.8")]
    field = np.load(run / rows[4]["folder"] / "field.npy")
    assert np.array_equal(field, scree.field("gen", "size=96", "seed=4", "hurst=0.5"))
    assert (float(rows[4]["std"]), float(rows[4]["hurst"])) == (pytest.approx(field.std(), 1e-4), pytest.approx(0.5, abs=0.2))


def test_a_key_need_only_be_known_to_one_swept_method(scree):
    run = scree.run("{size: 16, field: {fold: ridged, levels: 2}}", "--sweep", "field.method=superposition,subdivision")
    assert [row["state"] for row in results(run)] == ["done", "done"] and scree.run(run) == run


def test_every_point_is_checked_before_the_first_runs(scree):
    assert "(at hurst 9)" in scree.refuses("run", "islands", "--sweep", "field.hurst=0.5,9")


def test_a_dry_run_lists_what_each_point_needs(scree):
    points = scree.json("run", "islands", "outputs=raw", "--sweep", "size=10,[20,30]", "--dry-run")
    assert [point["disk"] for point in points] == [400, 2400] and all(point["memory"] > 0 for point in points)
    assert not listing(scree.folder)


def test_a_point_that_fails_leaves_the_others(scree):
    path = scree.write("p.yaml", "{size: 16, outputs: [raw, sheet], sweep: {seed: 1..3}}")
    scree("run", path, "-o", "r", "--shard", "0/3")
    obstacle = scree.write("r/0001-seed-2", "in the way")
    errors = scree("run", path, "-o", "r", status=1).errors
    assert "point 1 (seed 2) failed" in errors and [row["state"] for row in results(scree.folder / "r")] == ["done", "failed", "done"]
    obstacle.unlink()
    assert summary(scree.run(path, "-o", "r"))["state"] == "done"
    scree("verify", "r")


def test_an_attempt_that_makes_nothing_keeps_the_frames_of_those_before(scree):
    run = scree.run("{size: 16, frames: 4, field: {evolve: 1}, outputs: [png, raw]}", "--shard", "1/2")
    (obstacle := run / ".scree/picture-0000.png.part").mkdir()
    scree("run", "test.yaml", status=1)
    obstacle.rmdir()
    assert scree.json("run", "test.yaml")["kept"] == 2
    scree("verify", run)


@pytest.mark.parametrize("lost, made", [(None, 0), ("0001-seed-2/picture-0001.png", 1), ("0002-seed-3/field.npy", 3), ("results.csv", 0)])
def test_the_same_command_makes_only_what_is_missing(scree, lost, made):
    whole = products(run := scree.run(SWEEP))
    if lost:
        (run / lost).unlink()
    assert scree.json("run", "test.yaml")["made"] == made and products(run) == whole and len(results(run)) == 3


@pytest.mark.threads
@pytest.mark.parametrize("shards", [[f"{i}/4" for i in range(4)], [f"{i}/11" for i in range(11)], ["0/1", "0/1", "1/2", "0/3"]])
def test_commands_side_by_side_make_one_whole_run(scree, shards):
    whole = products(scree.run(SWEEP, "-o", "whole"))
    for process in [scree.start("run", "test.yaml", "-o", "shared", "--shard", shard) for shard in shards]:
        assert process.wait() == 0, process.stderr.read()
    assert products(scree.folder / "shared") == whole and not (scree.folder / "shared/.scree").exists()
    scree("verify", "shared")


NO_LOCKS = """
#define _GNU_SOURCE
#include <errno.h>
#include <linux/fcntl.h>
#include <sys/syscall.h>
#include <unistd.h>
int fcntl(int file, int command, long argument)
{
    return command == F_OFD_SETLK || command == F_OFD_GETLK ? (errno = ENOLCK, -1) : syscall(SYS_fcntl, file, command, argument);
}
"""


def test_shards_and_a_gather_need_no_locks(scree):
    whole = products(scree.run(SWEEP, "-o", "whole"))
    scree("-shared", "-fPIC", "-xc", "-", "-o", "no-locks.so", program="cc", input=NO_LOCKS.encode())
    scree.environment["LD_PRELOAD"] = str(scree.folder / "no-locks.so")
    scree("run", "test.yaml", "-o", "shared", "--shard", "0/2")
    assert "not finished" in scree("run", "test.yaml", "-o", "shared", "--gather", status=1).errors
    assert list(scree.folder.glob("shared/.scree/journal-*"))  # a shard that it cannot see may still be writing one
    scree("run", "test.yaml", "-o", "shared", "--shard", "1/2")
    scree("verify", "shared", status=1)
    scree("run", "test.yaml", "-o", "shared", "--gather")
    assert products(scree.folder / "shared") == whole and not (scree.folder / "shared/.scree").exists()
    scree("verify", "shared")


def test_a_gather_names_the_drafts_of_a_shard_that_died_after_recording_them(scree):
    run = scree.run("{size: 16, outputs: npy, sweep: {seed: 1..2}}", "--shard", "0/2")
    (run / "0000-seed-1/field.npy").rename(run / ".scree/0000-seed-1+field.npy.part")
    scree("run", "test.yaml", "--shard", "1/2")
    scree("verify", run)


@pytest.mark.parametrize("lost", ["field.npy", "picture-0002.png", "profile.yaml"])
def test_shards_in_turn_mend_a_finished_run(scree, lost):
    whole = products(run := scree.run(SWEEP))
    (run / "0001-seed-2" / lost).unlink()
    for shard in range(9):
        scree("run", "test.yaml", "--shard", f"{shard}/9")
    assert products(run) == whole
    scree("verify", run)


def test_a_failure_keeps_the_arrays_of_a_finished_point(scree):
    run = scree.run(SWEEP)
    (run / "0001-seed-2/picture-0001.png").unlink()
    (obstacle := run / ".scree/0001-seed-2+picture-0001.png.part").mkdir(parents=True)
    scree("run", "test.yaml", status=1)
    obstacle.rmdir()
    assert scree.json("run", "test.yaml")["made"] == 1
    scree("verify", run)


@pytest.mark.parametrize("frames, seeds", [(1, 8), (5, 2)])
def test_shards_that_are_stopped_at_random_moments_and_started_again_make_a_whole_run(scree, frames, seeds):
    text = f"{{size: 48, frames: {frames}, field: {{evolve: 1}}, outputs: [png, raw, sheet], sweep: {{seed: 1..{seeds}}}}}"
    started = time.monotonic()
    whole = products(scree.run(text, "-o", "calm"))
    seconds, dice = time.monotonic() - started, random.Random(frames)
    for attempt in range(6):
        shards = [["run", "test.yaml", "-o", f"run-{attempt}", "--shard", f"{i}/3"] for i in range(3)]
        while shards:  # as Slurm does, it starts again only those that did not end well
            process = scree.start(*shards[0])
            if dice.random() < 0.6:
                time.sleep(dice.uniform(0, seconds))
                process.send_signal(dice.choice([signal.SIGTERM, signal.SIGKILL]))
            assert process.wait() <= 0, process.stderr.read()
            shards = shards[1:] + shards[:bool(process.returncode)]
        assert products(scree.folder / f"run-{attempt}") == whole
        scree("verify", f"run-{attempt}")


def test_verify_names_what_is_missing_or_changed(scree):
    run = scree.run(SWEEP).rename(scree.folder / "moved")
    assert scree.json("verify", run)["files"] == len(products(run)) + 1
    (run / "0000-seed-1/picture-0002.png").unlink()
    times = (flipped := run / "0002-seed-3/field.raw").stat()
    with open(flipped, "r+b") as file:
        file.write(b"\1")
    os.utime(flipped, ns=(times.st_atime_ns, times.st_mtime_ns))
    verdict = scree.json("verify", run, status=1)
    assert (verdict["missing"], verdict["changed"]) == (["0000-seed-1/picture-0002.png"], ["0002-seed-3/field.raw"])


def test_verify_fails_a_run_that_is_not_finished(scree):
    assert "not finished" in scree("verify", scree.run(SWEEP, "--shard", "0/2"), status=1).errors
    assert "not a run" in scree.refuses("verify", ".")


def test_a_newer_run_is_refused_untouched(scree):
    run = scree.run(SWEEP)
    (run / "run.json").write_text((run / "run.json").read_text().replace('"scree": 1', '"scree": 2'))
    assert "format 2" in scree.refuses("run", "test.yaml") and "format 2" in scree.refuses("verify", run)


@pytest.mark.parametrize("words", [["check", "islands"], ["run", "islands", "--dry-run"], ["help", "reference"]])
def test_a_report_that_cannot_be_written_is_a_failure(scree, words):
    with open("/dev/full", "wb") as full:
        process = scree.start(*words, stdout=full)
    assert b"cannot write standard output" in process.communicate()[1] and process.returncode == 1


@pytest.mark.skipif(SANITIZED, reason="the sanitizers need more address space")
def test_threads_are_held_to_the_address_space(scree):
    capped = scree.field("gen", "size=1024", "-j", 200, before=["prlimit", f"--as={256 << 20}"])
    assert (capped == scree.field("gen", "size=1024")).all()


@pytest.mark.parametrize("words, advice", [
    ("run islands --gather -o nowhere", "nowhere"), ("run islands --gather --shard 0/2", "no --shard"),
    ("run islands -o -", "scree gen"), ("run islands --size 64", "size=VALUE"), ("mine.yaml", "`run`"),
    ("render mine.yaml", "is a profile"), ("measure .", "field.raw"), ("queue retry --json", "queue list"),
    ("gen --format raw -o land.hdr", ".raw")])
def test_a_slip_is_refused_with_advice(scree, words, advice):
    scree.write("mine.yaml", "size: 8")
    assert advice in scree.refuses(*words.split())
