"""Usage: bench.py [NAME...]

Runs the benchmarks, or those named, and prints their figures. Exits with 1 if a figure misses its target.

A benchmark is one file of this folder. NAME.c races functions within $BENCH (see bench.h). NAME.py races whole
programs: its `figures(folder)` yields what figures.py defines, and may fill the folder, which is then removed.
"""

import importlib
import json
import os
import platform
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from figures import Speed

HERE = Path(__file__).parent
FRAMEWORK = {"bench", "figures"}


def output_of(*command):
    return subprocess.run(command, stdout=subprocess.PIPE, check=True, encoding="utf-8").stdout


def compiled(name):
    for line in output_of(os.environ["BENCH"], name).splitlines():
        race = json.loads(line)
        peer, *others = race["runners"]
        for ours in others:
            work = f"{race['work']}, {ours['name']}"
            yield Speed(work, race["samples"], ours["seconds"], peer["name"], peer["seconds"], ours["target"])


def scripted(name):
    # Beside the program, because /tmp may be memory.
    with tempfile.TemporaryDirectory(prefix="bench-", dir=Path(os.environ["BENCH"]).parent) as folder:
        yield from importlib.import_module(name).figures(Path(folder))


def machine():
    info = Path("/proc/cpuinfo")
    model = re.search(r"^model name\s*: (.*)", info.read_text() if info.exists() else "", re.MULTILINE)
    return f"{model[1] if model else platform.machine()}, {os.cpu_count()} CPUs, load {os.getloadavg()[0]:.1f}"


def main(names):
    benchmarks = {name: compiled for name in output_of(os.environ["BENCH"]).split()}
    benchmarks.update({path.stem: scripted for path in HERE.glob("*.py") if path.stem not in FRAMEWORK})
    for name in set(names) - set(benchmarks):
        print(f'unknown benchmark "{name}"; use {", ".join(sorted(benchmarks))}', file=sys.stderr)
        return 2

    print(machine())
    missed = False
    for name in names or sorted(benchmarks):
        print(f"\n{name}", flush=True)
        for figure in benchmarks[name](name):
            print(f"  {figure.work:<44} {figure}{'' if figure.met else ': MISSED'}", flush=True)
            missed |= not figure.met
    return int(missed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
