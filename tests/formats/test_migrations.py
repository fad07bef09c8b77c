import json
from pathlib import Path

import pytest

from heatgui.formats import migrations, project

SAVED = Path(__file__).parent / "saved"


def test_a_file_saved_in_format_1_still_opens():
    design = project.load(SAVED / "format-1.json")
    assert design.source.values.rows.tolist() == [[1000, 2000, 1500], [500, 800, 900]]
    assert [channel.coolant.inlet for channel in design.channels] == [20, 18, 18]
    assert (design.plate.k, design.objective, design.optimizer.L0) == ((200, 150), "peak", 0.8)
    assert design.channels[1].fillet == 0.004
    assert design.limits.max_pressure_drop == 2e4


def test_an_old_file_is_saved_in_the_new_format_and_means_the_same():
    design = project.load(SAVED / "format-1.json")
    text = project.dumps(design)
    assert json.loads(text)["format"] == 2
    assert project.loads(text) == design


@pytest.mark.parametrize(
    ("stated", "taken"), [({}, "ab"), ({"format": 1}, "ab"), ({"format": "2"}, "b"), ({"format": 3}, "")]
)
def test_a_file_takes_each_later_step_in_order(monkeypatch, stated, taken):
    steps = tuple(lambda data, letter=letter: {"taken": data["taken"] + letter} for letter in "ab")
    monkeypatch.setattr(migrations, "STEPS", steps)
    monkeypatch.setattr(migrations, "FORMAT", 3)
    assert migrations.migrate(stated | {"taken": ""}) == ({"taken": taken}, [])


@pytest.mark.parametrize("stated", [0, 1.5, True, None, "two", [2]])
def test_what_is_no_format_is_a_fault(stated):
    _, faults = migrations.migrate({"format": stated})
    assert [fault.path for fault in faults] == ["format"]
