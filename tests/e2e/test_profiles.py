"""Profiles and arguments that are wrong: each is refused with its place, its cause and a way to mend it."""

import re

import numpy as np
import pytest

WRONG = [
    ("size: 64\nfield:\n  hurts: 0.5\n", 'p.yaml:3:3: unknown key "hurts"; did you mean "hurst"?'),
    ("hurst: 0.5\n", 'p.yaml:1:1: unknown key "hurst"; did you mean "field.hurst"?'),
    ("output: [png]\n", 'p.yaml:1:1: unknown key "output"; did you mean "outputs"?'),
    ("field: {interpolation: cubick}\n", 'p.yaml:1:24: unknown interpolation "cubick"; did you mean "cubic"?'),
    ("field:\n  hurst: 7\n", 'p.yaml:2:10: hurst must be a number from 0.01 to 3, not "7"'),
    ("field: superpositon\n", 'p.yaml:1:8: unknown method "superpositon"; did you mean "superposition"?'),
    ("outputs: [png, rwa]\n", 'p.yaml:1:16: unknown output "rwa"; did you mean "raw"?'),
    ("outputs: [raw, RAW]\n", "p.yaml:1:16: two outputs would both write field.raw"),
    ("outputs: [{raw: {layer: lo}}]\nlayers: {low: }\n", 'p.yaml:1:25: unknown layer "lo"; did you mean "low"?'),
    ("size: 64\nseed: 1\nSize: 32\n", 'p.yaml:3:1: duplicate key "Size": it is already set on line 1'),
    ("size: 64\n---\nsize: 32\n", "p.yaml:2:1: a second document"),
    ("size: 64\n seed: 3\n", "p.yaml:2:6: not valid YAML"),
    ("size: [64\nseed: 3\n", "from line 1"),
    ("- size\n", "p.yaml:1:1: a profile must be a mapping"),
    ("scree: 2\nnew-key: 1\n", "p.yaml:1:8: this profile is of format 2"),
    ("seed: *none\n", "p.yaml:1:7: there is no anchor &none"),
    ("seed: !include x\n", "p.yaml:1:7: a profile has no tags"),
    ('description: "a\\0b"\n', "p.yaml:1:14: text may not hold a NUL"),
    ('"\\e[31m": 1\n', 'unknown key "\\x1b[31m"'),
]


@pytest.mark.parametrize("text, message", WRONG)
def test_a_wrong_profile(scree, text, message):
    scree.write("p.yaml", text)
    assert message in scree.refuses("run", "p.yaml")


@pytest.mark.parametrize("words, message", [
    ("run mountain field.hurts=1", 'field.hurts=1: unknown key "hurts"; did you mean "hurst"?'),
    ("run mountain size=[1,", "size=[1,: not valid YAML"),
    ("run mountain seed.x=1", 'seed is a single value, with no "x" inside it'),
    ("run montain", 'unknown profile "montain"; did you mean "mountain"?'),
    ("run ./none.yaml", "cannot read ./none.yaml: No such file"),
    ("run", "usage: scree run PROFILE"),
    ("run mountain hills", 'unexpected "hills"'),
    ("run mountain --dryrun", 'did you mean "--dry-run"?'),
    ("run mountain -j 0", "--jobs must be a whole number from 1"),
    ("run mountain -o", "--output needs a value"),
    ("gen hurts=1", 'hurts=1: unknown key "hurts"; did you mean "hurst"?'),
    ("gen -o a.jpg", "a.jpg has no ending that scree knows"),
    ("gen -o none/a.npy", "cannot write none/a.npy: No such file"),
    ("gen --format tiff", 'unknown format "tiff"'),
    ("show mountain --mode 265", 'did you mean "256"?'),
    ("show mountain --cells 0x9", "--cells is COLSxROWS"),
    ("help releif", 'did you mean "relief"?'),
    ("rnu", 'unknown command "rnu"; did you mean "run"?'),
])
def test_a_wrong_command(scree, words, message):
    assert message in scree.refuses(*words.split())


def test_overrides_aliases_and_merges_mean_what_they_say(scree):
    expected = scree.field("gen", "size=24x16", "hurst=0.4", "ratio=3")
    for text, words in [
        ("size: [24, 16]\nfield: {hurst: 0.9}", ["field.hurst=0.4", "field.ratio=3"]),
        ("size: 8", ["size=24x16", "field={hurst: 0.4, ratio: 3}"]),
        ("size: 24x16\nlayers: {a: &a {hurst: 0.4, ratio: 3}}\nfield: *a\n---\n", []),
        ("size: 24x16\nlayers: {a: &a {hurst: 0.1, ratio: 3}}\nfield: {<<: [*a, {ratio: 5}], hurst: 0.4}", []),
    ]:
        assert np.array_equal(np.load(scree.run(text, "outputs=npy", *words) / "field.npy"), expected)


def test_check_reports_on_every_profile(scree):
    scree.write("good.yaml", "size: 1000\noutputs: [raw]\nsweep: {seed: 1..3}")
    scree.write("bad.yaml", "sise: 3")
    done = scree("check", "bad.yaml", "good.yaml", status=2)
    assert "bad.yaml:1:1" in done.errors and re.match(r"good.yaml: ok: 3 points, 3 frames, .* 12 MB of disk", done.text)
    bad, good = scree.json("check", "bad.yaml", "good.yaml", status=2)
    assert not bad["valid"] and "size" in bad["error"] and good["valid"] and good["disk"] == 12_000_000


def test_every_bundled_profile_is_valid_and_described(scree):
    bundled = dict(re.findall(r"^  (\S+) +(.*)", scree("help", "profiles").text, re.M))
    assert len(bundled) >= 4 and all(bundled.values())
    assert scree("check", *bundled).text.count(": ok: ") == len(bundled)


def test_help_covers_every_topic(scree):
    assert re.fullmatch(r"scree \d+\.\d+\.\d+ \(\w+\)\n", scree("--version").text)
    for command in re.findall(r"^  scree (\w+)", scree("--help").text, re.M):
        assert scree(command, "-h").text.startswith(f"usage: scree {command}")
    for kind in "methods", "steps", "views", "outputs":
        for name in re.findall(r"^  (\S+)", scree("help", kind).text, re.M):
            assert f"{name} ({kind[:-1]})" in scree("help", name).text
    assert re.search(r"hurst +roughness.*\n +a number from 0.01 to 3; default 0.8", scree("help", "superposition").text)
