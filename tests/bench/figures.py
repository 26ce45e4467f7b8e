"""What a benchmark reports, and how it measures a whole program."""

import os
import shutil
import subprocess
import tempfile
import time
from dataclasses import dataclass
from statistics import median

SCREE = os.environ.get("SCREE", "scree")
TURNS = 5


@dataclass
class Speed:
    """The seconds of each turn. A ratio is taken within a turn, so that a slow spell of the machine cancels."""

    work: str
    samples: int
    ours: list
    peer: str
    theirs: list
    target: float = 0

    @property
    def ratios(self):
        return [theirs / ours for ours, theirs in zip(self.ours, self.theirs)]

    @property
    def met(self):
        return median(self.ratios) >= self.target

    def __str__(self):
        ours, theirs = (self.samples / median(seconds) / 1e6 for seconds in (self.ours, self.theirs))
        return (
            f"{brief(median(self.ratios))}× {self.peer} ({brief(min(self.ratios))} to {brief(max(self.ratios))}); "
            f"{brief(ours)} against {brief(theirs)} million samples/s"
        ) + (f"; target {self.target:g}×" if self.target else "")


@dataclass
class Memory:
    """The peak bytes of each turn. Every turn must keep under the limit."""

    work: str
    peaks: list
    made: int
    limit: float

    @property
    def met(self):
        return max(self.peaks) < self.limit

    def __str__(self):
        return (
            f"{brief(median(self.peaks) / 1e6)} MB (at most {brief(max(self.peaks) / 1e6)}), "
            f"1/{self.made / median(self.peaks):.0f} of what it writes; target under {self.limit / 1e6:g} MB"
        )


@dataclass
class Figure:
    """Any other number, which must keep under a limit."""

    work: str
    value: float
    unit: str
    limit: float

    @property
    def met(self):
        return self.value < self.limit

    def __str__(self):
        return f"{brief(self.value)}{self.unit}; target under {self.limit:g}"


def brief(number):
    return f"{number:.3g}" if number < 100 else f"{number:.0f}"


@dataclass
class Turns:
    seconds: list
    peaks: list


def measure(command, folder):
    """Wall seconds and peak bytes. A child's peak starts from its parent's, so GNU time, which is small, forks it."""
    with tempfile.NamedTemporaryFile("r") as report:
        start = time.perf_counter()
        timed = ["time", "-f%M", "-o", report.name, *command]
        done = subprocess.run(timed, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
        seconds = time.perf_counter() - start
        if done.returncode:
            raise SystemExit(f"{command[0]} failed: {done.stderr}")
        return seconds, 1024 * int(report.read())


def race(commands, folder, check, count=TURNS):
    """Runs the commands in turns, each time in an empty folder that `check` then inspects. Returns Turns for each."""
    results = [Turns([], []) for _ in commands]
    for _ in range(count):
        for command, turns in zip(commands, results):
            (place := folder / "turn").mkdir()
            os.sync()  # or the kernel finishes the last turn's writing and deleting on this one's cores
            seconds, peak = measure(command, place)
            check(place)
            shutil.rmtree(place)
            turns.seconds.append(seconds)
            turns.peaks.append(peak)
    return results
