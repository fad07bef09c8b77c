"""Ctrl-C is pressed from inside the step under test, so that no test races the program."""

import json
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from pytest import approx

from heatgui import Stop, load, save, solve
from heatgui.cli import main, progress
from heatgui.formats import exports, project
from tests.designs import case, changed

ROOT = Path(__file__).parents[2]


@pytest.fixture(autouse=True)
def start(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save(changed(case("pouch-from-line"), optimizer={"max_iterations": 4}), "start.json")


def press_before(monkeypatch, module, name, times=1):
    """Has Ctrl-C pressed as the function is first called."""
    function = getattr(module, name)

    def pressed(*arguments, **keywords):
        monkeypatch.setattr(module, name, function)
        for _ in range(times):
            signal.raise_signal(signal.SIGINT)
        return function(*arguments, **keywords)

    monkeypatch.setattr(module, name, pressed)


def test_during_start_up_it_ends_the_program_quietly():
    code = """
import signal, sys
class PressAtNumpy:
    def find_spec(self, name, *_):
        if name == "numpy":
            signal.raise_signal(signal.SIGINT)
sys.meta_path.insert(0, PressAtNumpy())
sys.argv[1:] = ["solve", "pouch"]
from heatgui.cli import main
sys.exit(main())
"""
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, cwd=ROOT)
    assert (done.returncode, done.stderr) == (130, "")


def test_in_a_run_it_writes_the_best_so_far(ask, monkeypatch):
    handler = signal.getsignal(signal.SIGINT)
    press_before(monkeypatch, progress, "tell", times=3)
    report = ask("optimize", "start.json", "-o", "best.json")
    assert report["stop"] == Stop.CANCELLED
    assert report["J"] == approx(solve(load("best.json")).J, rel=1e-4)
    assert signal.getsignal(signal.SIGINT) is handler


def test_before_a_search_has_begun_it_keeps_a_start_that_holds_the_limits(ask, monkeypatch, tmp_path):
    press_before(monkeypatch, progress, "search")
    report = ask("optimize", "start.json", "--starts=4", "-o", "best.json", "--history", "history.csv")
    assert report["stop"] == Stop.CANCELLED
    assert report["J"] <= report["J_start"] * (1 + 1e-4)
    assert (tmp_path / "history.csv").exists()


def test_before_a_search_has_found_anything_it_exits_with_130(monkeypatch, tmp_path):
    save(changed(case("pouch-from-line"), limits={"max_length": 0.1}), "short.json")
    press_before(monkeypatch, progress, "search")
    assert main(["optimize", "short.json", "--starts=4", "-o", "best.json"]) == 130
    assert not (tmp_path / "best.json").exists()


def test_a_second_press_during_the_exports_loses_no_file(monkeypatch, tmp_path, capfd):
    press_before(monkeypatch, progress, "tell")
    press_before(monkeypatch, exports, "export")
    assert main(["optimize", "start.json", "-o", "a.csv", "-o", "a.svg", "--json"]) == 0
    printed = capfd.readouterr()
    assert "Press Ctrl-C again" in printed.err
    assert json.loads(printed.out)["stop"] == Stop.CANCELLED
    assert {path.name for path in tmp_path.iterdir()} == {"start.json", "a.csv", "a.svg"}


def test_giving_up_the_exports_names_the_files_and_rescues_the_result(monkeypatch, capfd):
    press_before(monkeypatch, exports, "export", times=2)
    assert main(["optimize", "start.json", "-o", "a.csv", "-o", "a.svg"]) == 130
    said = capfd.readouterr().err
    assert "Not written: a.csv, a.svg" in said and "heatgui-rescue-1.json" in said
    rescued = project.read("heatgui-rescue-1.json")
    assert solve(rescued.design).J < solve(rescued.run.start).J
