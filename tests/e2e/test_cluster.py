"""Batches beside a real sshd, a real Slurm and a disk that is really full. They need root: see tests/peers/run."""

import os
import shlex
import subprocess

import pytest

from jobs import ENDLESS, job, kill_runner, runner, submit, until
from program import SCREE, products, results
from terminal import Terminal, wait_until

pytestmark = pytest.mark.cluster

SWEEP = "{size: 64, frames: 4, field: {evolve: 1}, outputs: [png, raw, sheet], sweep: {seed: 1..3}}"


def slurm(*words):
    return subprocess.check_output([str(word) for word in words], text=True)


@pytest.fixture
def cluster(scree):
    scree.environment["SLURM_CONF"] = os.environ["SLURM_CONF"]
    scree.environment.update(SQUEUE_NAMES="others", SCANCEL_NAME="others")  # a user's own filters must hide no job
    return scree


@pytest.fixture
def disk(scree):
    """A small disk. Calling it fills it up, and returns the file that does so."""
    def fill():
        subprocess.run(["cp", "/dev/zero", folder / "ballast"], stderr=subprocess.DEVNULL)
        return folder / "ballast"
    (folder := scree.folder / "disk").mkdir()
    subprocess.run(["mount", "-t", "tmpfs", "-o", "size=4m", "tmpfs", folder], check=True)
    yield fill
    subprocess.run(["umount", "--lazy", folder], check=True)


def test_a_batch_outlives_its_ssh_connection(scree):
    scree.write("endless.yaml", ENDLESS)
    expected = products(scree.run(SWEEP, "-o", "local"))
    line = (f"cd {shlex.quote(str(scree.folder))}; export SCREE_STATE=$PWD/state; "
            f"{SCREE} submit endless.yaml; {SCREE} submit test.yaml -o remote; echo sent; exec {SCREE} queue wait")
    with subprocess.Popen(["ssh", "-tt", "-F", os.environ["TEST_SSH_CONFIG"], "testhost", line],
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE) as client:
        assert any(b"sent" in said for said in client.stdout)
        first = wait_until(lambda: runner(scree))["process"]
        client.kill()
    wait_until(lambda: subprocess.run(["pgrep", "-f", f"^{SCREE} queue wait$"], capture_output=True).returncode)
    assert runner(scree)["process"] == first
    scree("queue", "cancel", 1)
    wait_until(lambda: (scree.folder / "remote/results.csv").exists() and not runner(scree))
    assert products(scree.folder / "remote") == expected and "died" not in scree("queue", "log").text


@pytest.mark.parametrize("room", [0, 150_000])
def test_a_full_disk_under_the_run(scree, disk, room):
    words = SWEEP, "size=128", "outputs=[png, png16]"  # whose sizes cannot be known beforehand
    ballast = disk()
    os.truncate(ballast, ballast.stat().st_size - room)
    number = submit(scree, *words, "-o", "disk/run")
    errors = scree("queue", "wait", status=1).errors
    assert str(scree.folder / "disk/run") in errors and "No space" in errors
    expected = products(scree.run(*words, "-o", "roomy"))
    assert products(scree.folder / "disk/run").items() <= expected.items()
    ballast.unlink()
    scree("queue", "retry", number)
    scree("queue", "wait")
    assert products(scree.folder / "disk/run") == expected


def test_a_full_disk_under_the_queue(scree, disk):
    scree.environment["SCREE_STATE"] = state = str(scree.folder / "disk/state")
    scree.write("p.yaml", SWEEP)
    holder = scree.start("run", scree.write("endless.yaml", ENDLESS), "-o", "held", "-j1")
    wait_until((scree.folder / "held/run.json").exists)
    first, second = submit(scree, "endless.yaml", "-o", "held"), submit(scree, "p.yaml", "-o", "run")
    wait_until(lambda: "waiting" in scree("queue", "log", first).text)  # which is the last that the runner writes
    ballast = disk()
    assert state in scree("submit", "p.yaml", "seed=9", status=1).errors
    os.kill(runner(scree)["process"], 15)  # it cannot even record that it has stopped
    holder.kill()
    assert state in scree("queue", "wait", status=1).errors and len(scree.json("queue")) == 2
    ballast.unlink()
    scree("queue", "cancel", first)
    scree("queue", "retry", second)
    scree("queue", "wait")
    scree("verify", "run")


def test_a_disk_with_too_little_room_for_the_runner_is_reported(scree, disk):
    scree.environment["SCREE_STATE"] = state = str(scree.folder / "disk/state")
    until(scree, submit(scree, ENDLESS), "running")
    kill_runner(scree)
    ballast = disk()
    os.truncate(ballast, ballast.stat().st_size - 12_000)
    assert state in scree("queue", "wait", status=1).errors


def test_a_resumed_run_needs_room_only_for_what_it_lacks(scree, disk):
    run = scree.run("{outputs: raw, sweep: {size: [16, 850, 17]}}", "-o", "disk/run", "--shard", "0/9999999")
    scree.write("disk/run/.scree/0001-size-850+field.raw.part", bytes(2_000_000))  # as a kill leaves it
    scree("run", "test.yaml", "-o", run, "--shard", "0/2")
    scree("run", "test.yaml", "-o", run)
    scree("verify", run)


def test_a_sweep_through_slurm_survives_a_requeue(cluster):
    scree = cluster
    odd = "it's \"$(touch x)\" `%j` 100%\\ a=b;\n*"
    profile = scree.write(f"{odd}.yaml", SWEEP)
    run = scree.folder / odd
    expected = products(scree.run(str(profile), "-o", "local"))

    # While another command holds the folder's frames the tasks must wait, which gives the time to requeue one.
    scree("run", profile, "-o", run, "--shard", "0/12")
    with open(run / ".scree/lock", "w") as lock:
        os.lockf(lock.fileno(), os.F_LOCK, 0)
        number = submit(scree, str(profile), "-o", run, "--slurm", "--shards=5", "--", "--comment", "passed on")
        array = until(scree, number, "running")["slurm"]["array"]
        assert set(slurm("squeue", "-h", "-j", array, "-o", "%k").splitlines()) == {"passed on"}
        wait_until(lambda: scree("queue", "log", number).text.count("waiting") == 4)  # on each of the cluster's CPUs
        slurm("scontrol", "requeue", slurm("squeue", "-h", "-j", array, "-t", "R", "-o", "%i").split()[0])
        wait_until(lambda: "REQUEUE" in scree("queue", "log", number).text)
    assert scree("queue", "wait", number).errors == ""  # no bar, though here as in a container the process group is 0
    made = {name: checksum for name, checksum in products(run).items() if not name.startswith(".slurm")}
    assert made == expected and len(results(run)) == 3 and job(scree, number)["progress"] == 1
    assert not list(scree.folder.rglob("x"))


def test_slurms_jobs_are_cancelled_and_retried(cluster):
    scree = cluster
    number = submit(scree, SWEEP, "--slurm", "--shards=100", "-o", "%j 100%", "--", "--hold")
    first = job(scree, number)["slurm"]
    assert first["shards"] == 6  # the array size limit that tests/peers/run sets
    scree("queue", "cancel", number)
    scree("queue", "wait", number, status=1)
    assert not {str(first["array"]), str(first["gather"])} & set(slurm("squeue", "-h", "-o", "%F").split())

    scree("queue", "retry", number)
    second = job(scree, number)["slurm"]
    slurm("scancel", second["gather"], second["array"])  # behind scree's back
    assert "0 of 12 frames" in scree("queue", "wait", status=1).errors

    scree("queue", "retry", number)
    third = job(scree, number)["slurm"]
    slurm("scontrol", "release", f"{third['array']},{third['gather']}")
    scree("queue", "wait")
    scree("verify", "%j 100%")
    assert f"{third['array']}-5.log" in scree("queue", "log", number).text


def test_what_sbatch_refuses_is_no_job(cluster):
    assert "nvalid partition" in cluster("submit", "islands", "--slurm", "--", "--partition=none", status=1).errors
    assert cluster.json("queue") == []


def test_the_workstation_needs_neither_terminfo_nor_the_users_own_locale(scree):
    scree.write("a.yaml", "{size: 32, description: first}")
    scree.write("b.yaml", "{size: 32, description: second}")
    hide = "for d in /etc/terminfo /lib/terminfo /usr/share/terminfo; do [ ! -d $d ] || mount -t tmpfs none $d; done"
    terminal = Terminal(scree.folder)
    try:
        terminal.start("unshare", "--mount", "sh", "-c", f"{hide}; exec {SCREE}", LANG="xx_XX.UTF-8")
        terminal.wait(lambda screen: "first" in screen and "┌" in screen and len(screen.colours()) > 8)
        terminal.press("Down")
        terminal.wait_for("second")
        terminal.press("q")
        assert terminal.status() == 0
    finally:
        terminal.close()
