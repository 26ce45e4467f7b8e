"""What release 1.0 made, which every later release must reproduce or open. See tests/fixtures/README.md."""

import json
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import numpy as np
import pytest

from program import pixels, results

FIXTURES = Path(__file__).parents[1] / "fixtures/1.0"
FIELDS = json.loads((FIXTURES / "fields.json").read_text())
RUN = "hills-run"


@pytest.mark.parametrize("words", FIELDS)
def test_a_field_is_the_same_to_1e_5_of_its_range(scree, words):
    field = scree.field("gen", "size=96x64", *words.split())
    assert field.ravel()[::FIELDS[words]["every"]] == pytest.approx(FIELDS[words]["samples"], abs=2e-5)


def test_every_method_has_reference_values(scree):
    methods = {word.partition("=")[2] for word in scree("complete", "--", "run", "islands", "field.method=").text.split()}
    assert methods - {"file"} == {words.split()[0] for words in FIELDS}


def test_a_run_folder_opens_and_resumes(scree):
    run = shutil.copytree(FIXTURES / RUN, scree.folder / RUN)
    scree("verify", run)
    assert scree("show", run).stdout and scree.json("run", run, "-o", run)["made"] == 0
    (run / "0001-seed-2/field.npy").unlink()
    scree("run", run, "-o", run)
    assert np.load(run / "0001-seed-2/field.npy") == pytest.approx(np.load(FIXTURES / RUN / "0001-seed-2/field.npy"), abs=2e-5)
    assert [row["state"] for row in results(run)] == ["done", "done"]


def test_a_half_made_run_is_finished_from_its_journal(scree):
    run = shutil.copytree(FIXTURES / "half-run", scree.folder / "half-run")
    assert scree.json("run", run, "-o", run)["kept"] == 1
    scree("verify", run)


def test_its_files_still_say_what_they_are(scree):
    point = FIXTURES / RUN / "0000-seed-1"
    assert np.array_equal(scree.field("convert", point / "field.raw", "-o", "-"), np.load(point / "field.npy"))
    assert np.array_equal(scree.field("convert", FIXTURES / "stream.npy", "-o", "-"), np.load(FIXTURES / "stream.npy"))
    again = pixels(scree.run(point / "height-0001.png") / "height.png")
    assert np.abs(again.astype(int) - pixels(point / "height-0001.png")).max() <= 1


def test_a_queue_opens_and_its_paused_job_is_made(scree):
    (scree.folder / "state").mkdir()
    with closing(sqlite3.connect(shutil.copy(FIXTURES / "queue.db", scree.folder / "state"))) as database, database:
        database.execute("UPDATE jobs SET run = ? || run", [str(scree.folder)])
    assert [(job["id"], job["state"]) for job in scree.json("queue")] == [(1, "done"), (2, "cancelled"), (3, "paused")]
    assert "submitted" in scree("queue", "log", 3).text
    scree("queue", "resume")
    scree("queue", "wait", 3)
    made = np.load(scree.folder / "runs/paused/0001-seed-2/field.npy")
    assert made == pytest.approx(np.load(FIXTURES / RUN / "0001-seed-2/field.npy"), abs=2e-5)
