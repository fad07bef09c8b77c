import json
import os

import pytest

import heatgui
from heatgui.formats import project
from heatgui.formats.rescue import rescue
from heatgui.messages import kind_of
from tests.designs import CASES, case

MAP = "900,800\n700,600\n"


@pytest.fixture
def design(tmp_path, monkeypatch):
    """It was loaded from cell.json, which names the maps cell.csv and wanted.csv."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "cell.csv").write_text(MAP)
    (tmp_path / "wanted.csv").write_text("25,26\n27,28\n")
    maps = {"source": {"map": {"file": "cell.csv", "unit": "W/m2"}}, "target": {"temperature": {"map": "wanted.csv"}}}
    (tmp_path / "cell.json").write_text(json.dumps(json.loads((CASES / "circle-k10.json").read_text()) | maps))
    return heatgui.load("cell.json")


def refused(write, design, path):
    with pytest.raises(heatgui.InputError) as caught:
        write(design, path)
    return kind_of(caught.value.faults[0].message) == "replaces_input"


def test_no_export_replaces_a_map(design, tmp_path, monkeypatch):
    edited = design.replace(plate=design.plate.replace(k=3), objective="peak")
    (tmp_path / "below").mkdir()
    monkeypatch.chdir("below")
    assert refused(heatgui.export, edited, "../cell.csv")
    assert refused(heatgui.export, edited, tmp_path / "wanted.csv")
    assert refused(heatgui.save, edited, "../cell.csv")
    assert (tmp_path / "cell.csv").read_text() == MAP
    heatgui.export(edited, "cell.csv")


@pytest.mark.parametrize("link", [os.link, os.symlink])
@pytest.mark.parametrize("source", ["cell.csv", "cell.json"])
def test_no_export_replaces_an_input_through_a_link(design, link, source):
    try:
        link(source, "other.csv")
    except OSError:
        pytest.skip("this user may not make links")
    assert refused(heatgui.export, design, "other.csv")


def test_a_project_may_be_saved_over_itself_and_a_report_may_not(design):
    heatgui.export(design, "cell.json")
    heatgui.save(design, "cell.json")
    heatgui.export(design, "report.html")
    assert refused(heatgui.export, heatgui.load("report.html"), "report.html")


def test_an_unrelated_design_may_take_the_name(design, tmp_path):
    heatgui.export(case("pouch-from-line"), "cell.csv")
    assert (tmp_path / "cell.csv").read_text() != MAP


def test_a_rescue_takes_a_free_name_in_a_folder_that_exists(design, tmp_path):
    paths = [rescue(design, beside=tmp_path / "gone" / "best.dxf") for _ in range(2)]
    assert [path.name for path in paths] == ["heatgui-rescue-1.json", "heatgui-rescue-2.json"]
    assert project.load(tmp_path / paths[1].name) == design
