"""`scree compare`: its table, findings and files."""

import base64
import statistics
from html.parser import HTMLParser

import numpy as np
import pytest

from program import SCREE, pixels, products, results, summary
from terminal import Terminal

FIGURES = "sheet.png", "sheet-mountain.png", "variogram.png", "spectrum.png"
QUICK = "size=96x80", "compare.seeds=2", "compare.methods=[superposition, subdivision]"


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.text = [], []
        self.feed(path.read_text())

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.text.append(data)


def compare(scree, *words):
    report = scree.json("compare", *words)
    return scree.folder / report["run"], {row["method"]: row for row in report["methods"]}, report["findings"]


def test_the_findings_follow_from_the_trials(scree):
    twin = "{label: twin, method: spectral}"
    run, methods, findings = compare(scree, "size=256", "field.hurst=1.2", "compare.seeds=4",
                                     f"compare.methods=[spectral, {twin}, subdivision, exact]")
    rows = results(run)
    assert [(row["method"], row["seed"]) for row in rows[3:5]] == [("spectral", "4"), ("twin", "1")] and len(rows) == 16
    creases = [float(row["crease"]) for row in rows if row["method"] == "subdivision"]
    assert methods["subdivision"]["crease"] == pytest.approx({"mean": statistics.mean(creases), "std": statistics.stdev(creases)})
    assert f"Stronger: subdivision ({statistics.mean(creases):.2f}). No difference: twin." in findings[1]

    assert methods["exact"]["error"] and "hurst" not in methods["exact"] and summary(run)["state"] == "done"
    assert {(row["state"], row["error"]) for row in rows[12:]} == {("skipped", methods["exact"]["error"])}
    assert methods["exact"]["error"] in Page(run / "report.html").text

    alone = scree.json("measure", input=scree("gen", "subdivision", "size=256", "hurst=1.2", "seed=2").stdout)
    assert float(rows[9]["crease"]) == pytest.approx(alone["crease"])


def test_the_report_stands_alone_and_labels_stay_text(scree):
    label = "=1+<script>alert('x')</script>&amp;"
    scree.write("p.yaml", f'{{size: 64, description: <b>, compare: {{seeds: 1, methods: [{{label: "{label}"}}]}}}}')
    run = scree.run("p.yaml")
    page = Page(run / "report.html")
    assert label in page.text and "<b>" in page.text and not {"script", "link", "a"} & {tag for tag, _ in page.tags}
    pictures = [base64.b64decode(keys["src"].removeprefix("data:image/png;base64,")) for tag, keys in page.tags if tag == "img"]
    assert pictures == [(run / name).read_bytes() for name in FIGURES]
    assert all(len(np.unique(pixels(run / name))) > 50 for name in FIGURES)
    assert results(run)[0]["method"] == "'" + label


def test_a_method_gets_the_keys_that_it_knows(scree):
    scree.write("p.yaml", "{size: 64, seed: 5, field: {hurst: 0.5, fold: ridged, levels: 3}}")
    run, _, _ = compare(scree, "p.yaml", "compare={seeds: 1, methods: [superposition, subdivision]}", "outputs=npy")
    for folder, words in ("0000-method-superposition-seed-5", ["fold=ridged"]), ("0001-method-subdivision-seed-5", ["subdivision", "levels=3"]):
        assert np.array_equal(np.load(run / folder / "field.npy"), scree.field("gen", "size=64", "seed=5", "hurst=0.5", *words))
    assert scree.run(run) == run


def test_shards_and_resuming_give_the_same_figures(scree):
    whole, methods, _ = compare(scree, *QUICK)
    scree("compare", *QUICK, "--shard=1/2", "-o", "parts")
    first = summary(scree.folder / "parts")["frames"]
    parts, again, _ = compare(scree, *QUICK, "-o", "parts")
    assert summary(parts)["frames"][-len(first):] == first and again["subdivision"]["hurst"] == methods["subdivision"]["hurst"]
    assert [products(parts)[name] for name in FIGURES] == [products(whole)[name] for name in FIGURES]


@pytest.mark.parametrize("word, message", [
    ("compare.methods=[subdivison]", 'did you mean "subdivision"'),
    ("compare.methods=[{method: perlin, hurts: 1}]", 'did you mean "hurst"'),
    ("compare.methods=[]", "list of 1 to 32"),
    ("compare.seeds=0", "seeds"),
    ("field.hurts=1", 'did you mean "hurst"'),
    ("sweep.size=[64, 128]", "sweeps its own"),
])
def test_a_wrong_comparison_is_refused(scree, word, message):
    assert message in scree.refuses("compare", word)


def test_a_terminal_gets_previews_and_a_table_that_fits(scree):
    terminal = Terminal(scree.folder, 80, 50)
    try:
        terminal.start(SCREE, "compare", *QUICK)
        screen = terminal.wait_for("runs/compare-")
        assert len(screen.pixels()[0]) > 60 and len(screen.colours()) > 8
        assert any(line.startswith("subdivision") and line.count("±") == 4 and "B" in line for line in screen.lines)
    finally:
        terminal.close()


def test_the_estimate_of_disk_counts_the_report(scree):
    run, _, _ = compare(scree, *QUICK)
    [verdict] = scree.json("check", "compare", *QUICK)
    assert 1 / 3 < verdict["disk"] / sum(path.stat().st_size for path in run.iterdir()) < 3
