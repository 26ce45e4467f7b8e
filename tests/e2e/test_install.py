"""`make install`, and what it installs, used with no checkout in sight."""

import os
import re
import subprocess
from pathlib import Path

import pytest

from program import SANITIZED, SCREE, pixels
from terminal import Terminal

ROOT = Path(__file__).parents[2]
pytestmark = pytest.mark.skipif(SANITIZED, reason="a sanitized library cannot be linked as users link it")


def shell(line, **options):
    return subprocess.check_output(line, shell=True, text=True, **options)


def make(*words):
    """It takes what is built as it is, whatever flags that had."""
    build = os.path.relpath(Path(SCREE).parent, ROOT)
    subprocess.run(["make", "-s", "-C", ROOT, f"BUILD={build}", "-o", f"{build}/flags", *words], check=True)


def test_the_installed_library_builds_the_example_and_uninstalls(scree):
    prefix = scree.folder / "usr"
    make("install", f"PREFIX={prefix}")
    place = {"cwd": scree.folder, "env": os.environ | {"PKG_CONFIG_PATH": f"{prefix}/lib/pkgconfig", "LD_LIBRARY_PATH": f"{prefix}/lib"}}
    shell("cc -Wall -Werror usr/share/doc/scree/landscape.c $(pkg-config --cflags --libs scree) -o shared && ./shared", **place)
    assert pixels(scree.folder / "landscape.png").std() > 20 and "libscree.so.1]" in shell("readelf -d shared", **place)
    shell("cc usr/share/doc/scree/landscape.c usr/lib/libscree.a -Wl,--as-needed $(pkg-config --static --cflags --libs scree) -o static", **place)
    assert "libscree" not in shell("readelf -d static", **place)

    declared = set()
    for header in (prefix / "include/scree").iterdir():
        for compiler in "cc -xc -std=c11", "c++ -xc++ -std=c++11":
            shell(f"echo '#include <scree/{header.name}>' | {compiler} -Iusr/include -Wall -Wextra -pedantic -Werror -fsyntax-only -", **place)
        declared |= set(re.findall(r"^SCREE_API .*?(\w+)\(", header.read_text(), re.M))
    assert set(shell("nm -Dj --defined-only usr/lib/libscree.so", **place).split()) == declared
    assert all(name.startswith("scree_") for name in shell("nm -gj --defined-only usr/lib/libscree.a", **place).split())
    assert scree("show", "islands", program=prefix / "bin/scree").stdout

    make("uninstall", f"PREFIX={prefix}")
    assert [path for path in prefix.rglob("*") if not path.is_dir() or path.name == "scree"] == []


@pytest.mark.parametrize("line, expected", [
    ("ru", "run runner"),
    ("run isl", "islands"),
    ("run -j 2 islands field.hu", "field.hurst="),
    ("run blend field.steps.0.we", "field.steps.0.weight="),
    ("run islands --sweep view.sun-a", "view.sun-azimuth="),
    ("run islands view.kind=g", "view.kind=globe"),
    ("gen subdivision ji", "jitter="),
    ("apply bl", "blend blur"),
    ("render map palette=e", "palette=ember"),
    ("queue re", "resume retry remove"),
    ("show --mode t", "truecolor"),
    ("submit --sl", "--slurm"),
    ("run -o isl", ""),
])
def test_completions_know_the_keys(scree, line, expected):
    assert scree("complete", "--", *line.split(), status=int(not expected)).text.split() == expected.split()


@pytest.mark.parametrize("start, load", [
    ("bash --norc", ". {}/scree.bash"),
    ("zsh -f", "mkdir z; cp {}/scree.zsh z/_scree; fpath+=$PWD/z; autoload compinit; compinit -uD"),
    ("fish --no-config", "source {}/scree.fish"),
])
def test_each_shell_completes_a_key_its_value_and_a_file(scree, start, load):
    scree.write("somewhere.npy", "")
    terminal = Terminal(scree.folder, 120)
    try:
        terminal.enter(f"PATH={Path(SCREE).parent}:$PATH {start}")
        terminal.enter(load.format(ROOT / "share/completions") + "; echo is''ready")
        terminal.wait_for("isready")
        terminal.press("scree rend", "Tab", "relief pal", "Tab", "emb", "Tab", "somew", "Tab")
        terminal.wait_for("scree render relief palette=ember somewhere.npy")
        terminal.press("C-u")
        terminal.enter("exit")
    finally:
        terminal.close()
