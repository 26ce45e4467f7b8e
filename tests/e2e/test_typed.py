"""Profiles as people save and type them, and profiles at the limits."""

import subprocess

import pytest

from program import SANITIZED, products

CLEAN = """\
# A café’s view
description: "Hills: it’s a café"
size: 24x16
seed: 1000
frames: 2
field:
  method: perlin
  hurst: 0.5
  wind: [-1, 0]
  loop: true
  steps:
    - blend:
        with: low
        weight: 0.25
layers:
  low:
    hurst: 0.5
    cell: 0.25
view:
  kind: 'relief'
  sun-azimuth: -45
outputs:
  - png
  - npy
"""


def changed(*pairs):
    text = CLEAN
    for old, new in pairs:
        assert old in text
        text = text.replace(old, new)
    return text


FORMS = {
    **{name: CLEAN.encode(name) for name in ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]},
    "marked utf-16-be": ("\ufeff" + CLEAN).encode("utf-16-be"),
    "crlf": changed(("\n", "\r\n")),
    "cr": changed(("\n", "\r")),
    "notepad": changed(("\n", "\r\n"), ("  ", "\t")).encode("utf-16"),
    "tabs": changed(("  ", "\t")),
    "tabs of four": changed(("    ", "\t")),
    "tabs after keys": changed(("hurst: ", "hurst:\t"), ("  - png", "  -\tpng\t")),
    "curly quotes": changed(('"Hills: it’s a café"', "“Hills: it’s a café”"), ("'relief'", "‘relief’")),
    "curly apostrophes": changed(('"Hills: it’s a café"', "‘Hills: it’s a café’ # note")),
    "word processor": changed(("-45", "−45"), ("[-1", "[–1"), ("  - ", "  – "), ("size: ", "size:\xa0")),
    "markdown": f"```yaml\n{CLEAN}```\n",
    "yes": changed(("true", "Yes")),
    "on": changed(("true", "ON")),
    "letter case": changed(("perlin", "Perlin"), ("relief", "RELIEF"), ("blend", "Blend"), ("png", "PNG"), ("hurst", "Hurst"), ("24x", "24X")),
    "underscore": changed(("sun-azimuth", "sun_azimuth")),
    "exponents": changed(("1000", "1e3"), ("0.25", "2.5E-1"), ("0.5", "+.5")),
    "quoted numbers": changed(("1000", '"1000"'), ("0.5", "'0.5'"), ("true", '"true"')),
    "anchors": changed(("\n  hurst: 0.5", "\n  hurst: &rough 0.5"), ("    hurst: 0.5", "    hurst: *rough")),
    "merges": changed(("\n  hurst: 0.5", "\n  <<: &rough {hurst: 0.5}"), ("    hurst: 0.5", "    <<: *rough")),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_clean_profiles_files(scree, form):
    clean = products(scree.run(scree.write("clean.yaml", CLEAN)))
    assert products(scree.run(scree.write("typed.yaml", FORMS[form]))) == clean


@pytest.mark.parametrize("text, message", [
    (changed(("cell: 0.25", "cell: 0,25")), "p.yaml:18:11: cell must be a number"),
    (changed(("cell: 0.25", "cell: 0,25")).encode("utf-16"), "point"),
    ("field: {hurst: 0,8}", "p.yaml:1:18: "),
    (changed(("[-1, 0]", "[-1,5, 0]")), "p.yaml:9:9: wind"),
    (changed(("1000", "1,000")), "p.yaml:4:7: seed"),
    (changed(("1000", "1.000,0")), "p.yaml:4:7: seed"),
    (CLEAN + "SEED: 2\n", "p.yaml:25:1: duplicate key"),
    (CLEAN + "---\nseed: 2\n", "p.yaml:25:1: a second document"),
    *[(changed(("cell: 0.25", f"cell: {word}")), "p.yaml:18:11: cell must be a number") for word in [".nan", "NaN", ".inf", "-inf", "1e999"]],
], ids=range(13))
def test_what_is_ambiguous_is_refused_with_its_line(scree, text, message):
    scree.write("p.yaml", text)
    assert message in scree.refuses("run", "p.yaml")


@pytest.mark.parametrize("name", ["10.00\u202fAM", "a\xa0b", "山\u3000地", "“so”", "–1", "a\u200bb", "a\tb", "café"], ids=ascii)
def test_a_saved_profile_reads_back_as_it_was(scree, name):
    scree("gen", "size=8", "-o", f"{name}.npy")
    run = scree.run(f'{{description: "{name}", field: {{method: file, path: "{name}.npy"}}}}')
    assert scree.run(run / "profile.yaml", "-o", run) == run


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"], ids=ascii)
def test_a_control_character_is_placed_by_characters_and_lines(scree, end):
    scree.write("p.yaml", f"size: 8{end}seed: 2{end}description: ééé\1{end}")
    assert "p.yaml:3:17:" in scree.refuses("run", "p.yaml")


def test_the_locale_changes_no_number(scree):
    subprocess.run(["localedef", "-i", "de_DE", "-f", "ISO-8859-1", scree.folder / "de_DE"], check=True)
    german = {"LOCPATH": str(scree.folder), "LC_ALL": "de_DE"}
    assert scree("%.1f", "1", program="printf", **german).text == "1,0"
    words = CLEAN, "outputs=[raw, obj]", "--sweep", "field.hurst=0.5,0.75"
    runs = scree.run(*words, "-o", "c"), scree.run(*words, "-o", "de", **german)
    assert products(runs[0]) == products(runs[1]) and ",0.75,done," in (runs[1] / "results.csv").read_text()
    assert scree("measure", "de/0000-hurst-0.5/field.raw", **german).text.count(".") > 5


BOMB = "a0: &a0 [x, x, x, x, x, x, x, x, x]\n" + "".join(f"a{i}: &a{i} [{', '.join([f'*a{i - 1}'] * 9)}]\n" for i in range(1, 10))

PAST_A_LIMIT = {
    "bytes": ("#" * (1 << 20) + "\n", "limit of 1 MiB"),
    "brackets": ("a: " + "[" * 500_000, "limit of 32"),
    "brackets and a tab": ("a:\t" + "[" * 500_000, "limit of 32"),
    "dashes": ("- " * 400_000, "limit of 32"),
    "cycle": ("field: &a {steps: [*a]}", "cycle"),
    "bomb": (BOMB, "limit of 100000"),
    "bomb of text": (f"a: &a {'x' * 500_000}\nb: [{'*a, ' * 50_000}]", "limit of 8 MiB"),
    "nodes": ("a: [" + "1," * 200_000 + "]", "limit of 100000"),
    "points": ("sweep: {seed: 1..1001, size: 1..1000}", "limit of 1,000,000"),
    "side": ("size: 1048577x1", "at most 1048576 samples a side"),
    "overflow": ("size: 4294967296x4294967296x4294967296", "at most 1048576 samples a side"),
    "memory": ("{size: 20000, field: spectral}", "of memory"),
    "disk": ("{size: 1048576, frames: 1000000, field: {evolve: 1}, outputs: raw}", "no space left"),
    "tiles": ("{size: 4000, outputs: [tiles: {tile: 2}]}", "limit of 65536"),
}


@pytest.mark.parametrize("name", PAST_A_LIMIT)
def test_past_a_limit_comes_a_refusal_that_names_it(scree, name):
    text, message = PAST_A_LIMIT[name]
    if name == "memory" and SANITIZED:
        text = text.replace("20000", "1000000")
    scree.write("p.yaml", text)
    assert message in scree.refuses("run", "p.yaml", before=[] if SANITIZED else ["prlimit", f"--as={256 << 20}"])


def test_an_unwritable_folder_is_refused(scree):
    assert "/proc/none" in scree.refuses("run", "islands", "-o", "/proc/none/run")
