import errno
import json
import os
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from heatgui import HeatguiError, load, solve
from heatgui.cli import main, progress
from heatgui.formats import project
from heatgui.formats.run_record import Pin, RunRecord
from tests.designs import CASES

MAP = "9000,1000\n1000,1000\n"


@pytest.fixture(autouse=True)
def cell(tmp_path, monkeypatch):
    """The working folder holds cell.json, whose heat map is cell.csv."""
    monkeypatch.chdir(tmp_path)
    Path("cell.csv").write_text(MAP)
    changes = {"source": {"map": "cell.csv"}, "optimizer": {"max_iterations": 4}}
    Path("cell.json").write_text(json.dumps(json.loads((CASES / "pouch-from-line.json").read_text()) | changes))


def contents():
    return {path.name: path.read_bytes() for path in Path().iterdir() if path.is_file()}


@pytest.mark.parametrize("command", ["solve", "optimize"])
@pytest.mark.parametrize(
    ("flags", "said"),
    [
        ("-o cell.csv", "was read from"),
        ("--field below/../cell.csv", "was read from"),
        ("-o a.csv --field ./a.csv", "are one file"),
        ("-o a.svg -o A.SVG", "are one file"),
        ("-o gone/a.svg", "gone"),
        ("-o cell.csv/a.svg", "cannot be written"),
        ("-o below.svg", "below.svg"),
        pytest.param(f"-o {'a' * 300}.svg", "cannot be written", id="long name"),
        ("--field a.svg", "field"),
        ("-o a.svg --probe=5,5", "not on the plate"),
    ],
)
def test_what_cannot_be_written_is_refused_before_any_work(command, flags, said, capsys):
    Path("below").mkdir()
    Path("below.svg").mkdir()
    before = contents()
    assert main([command, "cell.json", *flags.split()]) == 2
    printed = capsys.readouterr().err
    assert said in printed and "iteration" not in printed
    assert contents() == before


def fail_to_write(monkeypatch, times):
    failures = iter(range(times))

    def fsync(_):
        if next(failures, None) is not None:
            raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", fsync)


def test_a_failed_write_costs_neither_the_result_nor_the_other_files(monkeypatch, capsys):
    fail_to_write(monkeypatch, times=1)
    assert main(["optimize", "cell.json", "-o", "a.svg", "-o", "a.csv"]) == 2
    said = capsys.readouterr().err
    assert "free some space" in said and "heatgui-rescue-1.json" in said
    length = np.genfromtxt("a.csv", delimiter=",", names=True)["s_m"][-1]
    assert load("heatgui-rescue-1.json").length == approx(length)


def test_a_result_that_no_disk_takes_is_printed(monkeypatch, capsys):
    fail_to_write(monkeypatch, times=100)
    assert main(["optimize", "cell.json", "-o", "a.json"]) == 2
    said = capsys.readouterr().err
    assert solve(project.loads(said[said.index("{") : said.rindex("}") + 1])).J < solve(load("cell.json")).J


def test_a_run_that_fails_on_the_way_is_rescued(monkeypatch):
    optimize = progress.optimize

    def failing(*arguments):
        yield from list(optimize(*arguments))[:-1]
        raise HeatguiError("The run broke off.")

    monkeypatch.setattr(progress, "optimize", failing)
    assert main(["optimize", "cell.json", "-o", "a.svg"]) == 2
    assert solve(load("heatgui-rescue-1.json")).J < solve(load("cell.json")).J


def test_a_project_that_is_optimized_in_place_gains_the_run_and_keeps_its_pins(ask):
    start = load("cell.json")
    pins = (Pin("First idea", start.replace(objective="mean")),)
    project.save(start, "cell.json", RunRecord(pins=pins))
    report = ask("optimize", "cell.json", "-o", "cell.json")
    run = project.read("cell.json").run
    assert (run.start, run.pins, run.outcome) == (start, pins, report["stop"])
    assert approx((report["J_start"], report["J"]), rel=1e-4) == (run.history[0].J, run.history[-1].J)
    ask("solve", "cell.json", "-o", "cell.json")
    assert project.read("cell.json").run == run


def test_the_history_of_a_search_leads_to_its_result(ask):
    report = ask("optimize", "cell.json", "--starts=2", "--history", "history.csv")
    history = np.genfromtxt("history.csv", delimiter=",", names=True)
    assert history["iteration"].tolist() == list(range(len(history)))
    assert history["objective"][0] > history["objective"][-1] == approx(report["objective"], rel=1e-3)
