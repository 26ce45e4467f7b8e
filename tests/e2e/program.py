"""The program under test, and ways to read what it writes."""

import csv
import json
import os
import subprocess
import zlib
from pathlib import Path

import numpy as np
from PIL import Image

from terminal import PATIENCE

SCREE = os.environ["SCREE"]
SANITIZED = b"__sanitizer" in Path(SCREE).read_bytes()


class Program:
    """Runs scree in one folder. Calling it checks the exit status, and returns the finished process."""

    def __init__(self, folder):
        self.folder = folder
        self.environment = {name: value for name, value in os.environ.items() if name == "PATH" or "SAN_" in name}
        self.environment.update(LANG="C.UTF-8", HOME=str(folder), SCREE_STATE=str(folder / "state"))
        self.started = []

    def __call__(self, *words, status=0, input=b"", program=SCREE, before=(), **variables):
        done = subprocess.run([*before, program, *map(str, words)], cwd=self.folder, env=self.environment | variables,
                              input=input, capture_output=True, timeout=PATIENCE * 3)
        done.errors = done.stderr.decode()
        done.text = done.stdout.decode(errors="replace")
        assert status is None or done.returncode == status, done.errors
        return done

    def start(self, *words, **options):
        options = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | options
        self.started.append(subprocess.Popen([SCREE, *map(str, words)], cwd=self.folder, env=self.environment, **options))
        return self.started[-1]

    def close(self):
        for process in self.started:
            with process:
                process.kill()

    def write(self, name, text):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return path

    def run(self, profile, *words, **options):
        """Runs a profile, given by name or as text, and returns the run folder."""
        if ":" in str(profile):
            profile = self.write("test.yaml", profile)
        return self.folder / self("run", profile, *words, **options).text.strip()

    def json(self, *words, **options):
        return json.loads(self(*words, "--json", **options).stdout)

    def field(self, *words, **options):
        """The array that a filter writes to its standard output."""
        return np.load(self.write("piped.npy", self(*words, **options).stdout))

    def refuses(self, *words, **options):
        """The message of a refusal, which must leave everything as it was."""
        before = listing(self.folder)
        done = self(*words, status=2, **options)
        assert done.stdout == b"" and listing(self.folder) == before
        return done.errors


def listing(folder):
    return {str(path.relative_to(folder)): path.is_file() and (path.stat().st_size, path.stat().st_mtime_ns)
            for path in folder.rglob("*")}


def products(folder):
    """A run's fields and pictures, by name, with their checksums."""
    return {str(path.relative_to(folder)): zlib.crc32(path.read_bytes()) for path in folder.rglob("*")
            if path.is_file() and ".scree" not in path.parts and path.name not in ("run.json", "results.csv")}


def summary(folder):
    return json.loads((folder / "run.json").read_text())


def results(folder):
    with open(folder / "results.csv", newline="") as file:
        return list(csv.DictReader(file))


def pixels(path):
    with Image.open(path) as picture:
        return np.array(picture)
