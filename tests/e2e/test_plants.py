"""The `plant` step and its CSV, through the real program."""

import csv
import io

import numpy as np

WOODS = "{size: 128, field: {steps: [{lakes: {sea: none}}, {plant: {spacing: 0.01, sea: none}}]}}"


def rows(text):
    return list(csv.DictReader(io.StringIO(text)))


def test_the_csv_agrees_with_the_layers_and_no_plant_is_in_water(scree):
    run = scree.run(WOODS, "outputs=[plants, {npy: {layer: 'field:species'}}, {npy: {layer: 'field:water'}}]")
    plants = rows((run / "plants.csv").read_text())
    species, water = np.load(run / "field-species.npy"), np.load(run / "field-water.npy")
    names = ["conifer", "broadleaf", "shrub"]
    marks = np.zeros_like(species)
    for plant in plants:
        marks[int(float(plant["y"]) * 128), int(float(plant["x"]) * 128)] = 1 + names.index(plant["species"])
    assert len(plants) > 500 and np.array_equal(marks, species)
    assert (water > 0).sum() > 500 and not species[water > 0].any()
    scree("verify", run)


def test_a_window_has_its_own_plants_and_frames_their_own_files(scree):
    whole = rows((scree.run(WOODS, "outputs=plants") / "plants.csv").read_text())
    run = scree.run(WOODS, "outputs=plants", "window=[64,0,64,128]", "frames=2")
    assert rows((run / "plants-0001.csv").read_text()) == [plant for plant in whole if float(plant["x"]) >= 0.5]


def test_a_name_stays_text_in_a_pipe(scree):
    land = scree("gen", "size=64").stdout
    done = scree("apply", "plant", "spacing=0.05", "species=[{name: '=1+1,x'}]", "--format", "plants", input=land)
    assert {plant["species"] for plant in rows(done.text)} == {"'=1+1,x"}


def test_mistakes_are_refused_with_their_place(scree):
    assert "add `- plant`" in scree.refuses("run", scree.write("bare.yaml", "outputs: [plants]"))
    profile = scree.write("bad.yaml", "field:\n  steps:\n    - plant:\n        species:\n          - rules: A -> F]\n")
    assert "bad.yaml:5:20: character 7 of the rules" in scree.refuses("run", profile)
