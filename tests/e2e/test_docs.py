"""The manual: its commands run, its profiles are valid, its links lead somewhere, and its reference is current."""

import re
import subprocess
from pathlib import Path

import pytest

from program import SANITIZED, SCREE

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "share/doc").glob("*.md"))]

# What needs other machines, installs packages, or is how the tests themselves are run.
ELSEWHERE = re.compile(r"^(make|sudo|scp|cc|git) |--slurm|--sshlogin", re.M)

pytestmark = pytest.mark.skipif(SANITIZED, reason="the manual's sizes take too long under a sanitizer")


def blocks(language):
    return [pytest.param(text, id=f"{page.stem}-{i}") for page in PAGES
            for i, text in enumerate(re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.M | re.S))
            if not ELSEWHERE.search(text)]


@pytest.mark.parametrize("commands", blocks("sh"))
def test_commands_run(scree, commands):
    scree("-eo", "pipefail", "-c", commands, program="bash", PATH=f"{Path(SCREE).parent}:{scree.environment['PATH']}")


@pytest.mark.parametrize("text", blocks("yaml"))
def test_profiles_are_valid(scree, text):
    scree.write("N44W072.hgt", bytes(2 * 11 * 11))
    scree("check", scree.write("p.yaml", text))


def test_links_lead_somewhere_and_the_readme_lists_every_page():
    links = {(page, link) for page in PAGES for link in re.findall(r"]\((?!http)([^)#]+)", page.read_text())}
    assert [link for page, link in links if not (page.parent / link).exists()] == []
    assert {ROOT / link for page, link in links if page == PAGES[0]} >= set(PAGES[1:])


def test_the_reference_is_current(scree):
    assert (ROOT / "share/doc/reference.md").read_text() == scree("help", "reference").text, "run `make reference`"


def test_the_manual_page_has_every_command_and_flag(scree):
    page = subprocess.run(["groff", "-man", "-Tascii", "-P-cbu", "-rHY=0", "-ww", ROOT / "share/man/scree.1"], capture_output=True, text=True)
    commands = scree("complete", "--", "").text.split()
    flags = {flag for command in commands for flag in scree("complete", "--", command, "--").text.split()}
    assert page.stderr == "" and [word for word in [*commands, *flags] if not re.search(rf"\s{word}\b", page.stdout)] == []
