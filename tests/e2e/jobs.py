"""The queue, as the tests see it."""

import fcntl
import json
import os
import signal
import sqlite3
import struct
from contextlib import closing, suppress

from terminal import wait_until

ENDLESS = "{size: 1000000, window: [0, 0, 200000, 200000], outputs: []}"  # one huge field, and no disk


def submit(scree, profile, *words, **options):
    if ":" in profile:
        profile = scree.write("submitted.yaml", profile)
    return int(scree("submit", profile, *words, **options).text)


def job(scree, number):
    [found] = scree.json("queue", "list", number)
    return found


def until(scree, number, condition):
    """Waits for a job to reach a state, or to meet a condition."""
    meets = condition if callable(condition) else lambda found: found["state"] == condition
    return wait_until(lambda: meets(found := job(scree, number)) and found, lambda: scree("queue", "log", number).text)


def runner(scree):
    """What the runner last said, or None if there is none. Asking starts no runner."""
    try:
        with open(os.path.join(scree.environment["SCREE_STATE"], "runner.lock")) as post:
            holder = fcntl.fcntl(post, fcntl.F_OFD_GETLK, struct.pack("hhqqi4x", fcntl.F_RDLCK, 0, 0, 0, 0))
            return struct.unpack_from("h", holder)[0] != fcntl.F_UNLCK and json.load(post) or None
    except (FileNotFoundError, json.JSONDecodeError):
        return None


def kill_runner(scree, number=signal.SIGKILL):
    """Returns whether there was one."""
    def send():
        if said := runner(scree):
            try:
                os.kill(said["process"], number)
            except ProcessLookupError:  # the post still has the last one's words
                pass
        return said
    found = send()
    wait_until(lambda: not send())
    return bool(found)


def clear_queue(scree):
    """The jobs are cancelled first, for a runner that is only just starting cannot be found, and would take one."""
    path = os.path.join(scree.environment["SCREE_STATE"], "queue.db")
    if os.path.isfile(path):
        with suppress(sqlite3.DatabaseError), closing(sqlite3.connect(path, timeout=30)) as database, database:
            database.execute("UPDATE jobs SET state = 'cancelled'")  # some tests leave it damaged
    kill_runner(scree, signal.SIGTERM)
