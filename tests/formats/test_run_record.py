import json

import pytest

import heatgui
from heatgui.formats import project
from heatgui.formats.run_record import Pin, RunRecord, Step
from heatgui.messages import kind_of
from tests.designs import case

STEPS = (Step(0, 9.5, 9.0, 0.3, 1), Step(1, 4.25, 4.0, 0.5, 3, "Converged."))


@pytest.fixture
def design():
    return case("pixels")


@pytest.fixture
def run(design):
    other_map = design.replace(source={"values": [[123456.0, 2.0]]}, target={"temperature": {"values": [[654321.0]]}})
    thicker = other_map.replace(plate=design.plate.replace(thickness=0.004))
    pins = (Pin("Other map", other_map), Pin("Thicker <b>", thicker))
    return RunRecord(design.replace(objective="mean"), pins, STEPS, "Converged.")


def test_a_run_comes_back_as_it_was_saved(design, run, tmp_path):
    project.save(design, tmp_path / "a.json", run)
    opened = project.read(tmp_path / "a.json")
    assert (opened.design, opened.run, opened.notes) == (design, run, ())


def test_a_project_without_a_run_has_no_key_for_it(design):
    assert "run" not in json.loads(project.dumps(design))


def test_each_map_is_saved_once(design, run):
    text = project.dumps(design, run)
    assert (text.count("123456.0"), text.count("654321.0")) == (1, 1)
    assert project.dumps(run.pins[0].design, run).count("123456.0") == 1


def test_a_pin_stays_what_it_was_when_the_project_is_edited_by_hand(design, run):
    data = json.loads(project.dumps(design, run))
    data["plate"]["k"] = 1
    assert project.parse(json.dumps(data)).run == run


@pytest.mark.parametrize(
    ("key", "damaged", "empty"),
    [
        ("start", {"plate": 3}, None),
        ("start", {"source": {"values": {"same_as": "nowhere"}}}, None),
        ("pins", [7], ()),
        ("pins", "many", ()),
        ("history", {"index": [0]}, ()),
        ("history", [1, 2], ()),
        ("history", dict.fromkeys(Step._fields, ("a",)), ()),
        ("history", dict.fromkeys(Step._fields, ()), ()),
    ],
)
def test_a_damaged_part_is_left_out_with_a_note(design, run, key, damaged, empty):
    data = json.loads(project.dumps(design, run))
    data["run"][key] = damaged
    opened = project.parse(json.dumps(data))
    assert (opened.design, opened.run) == (design, run._replace(**{key: empty}))
    assert [kind_of(note) for note in opened.notes] == ["damaged_run"]


def test_a_script_that_saves_a_project_over_itself_keeps_the_pins(design, run, tmp_path):
    project.save(design, path := tmp_path / "a.json", run)
    heatgui.save(heatgui.load(path), path)
    assert project.read(path).run == run
    heatgui.save(heatgui.load(path).replace(objective="peak"), path)
    assert project.read(path).run == RunRecord(pins=run.pins)


def test_a_script_exports_its_run_with_the_project(design, run, tmp_path):
    heatgui.export(design, tmp_path / "a.json", start=run.start, history=STEPS)
    assert project.read(tmp_path / "a.json").run == run._replace(pins=())
