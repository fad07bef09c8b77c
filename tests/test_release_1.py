"""What the manual of release 1.0 promised, which every later release must keep."""

import inspect
import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import heatgui
from heatgui.cli import main
from heatgui.cli.arguments import parser
from heatgui.formats import examples
from tests.designs import case, changed

ARGUMENTS = {
    "load": "path",
    "save": "design path",
    "solve": "design accuracy",
    "optimize": "design cancelled",
    "search": "design cancelled",
    "check_limits": "design",
    "check_gradient": "design",
    "export": "design path what unit start history",
}
SOLVE_KEYS = "J objective mean max min std length probes channels broken_limits warnings seconds"
CHANNEL_KEYS = "length heat outlet gamma capacity_rate reynolds pressure_drop"
OUTPUT_FLAGS = "-o a.svg --output a.dxf --field a.png --unit in --probe=-1,0 --accuracy fine"


def lacks(value, names):
    has = value.__contains__ if isinstance(value, dict) else lambda name: hasattr(value, name)
    return [name for name in names.split() if not has(name)]


@pytest.fixture
def design():
    return changed(case("pouch-from-line"), optimizer={"max_iterations": 1})


@pytest.mark.parametrize("name", ARGUMENTS)
def test_a_function_keeps_its_arguments_and_needs_no_more(name):
    promised = ARGUMENTS[name].split()
    parameters = list(inspect.signature(getattr(heatgui, name)).parameters.values())
    assert [parameter.name for parameter in parameters[: len(promised)]] == promised
    assert all(parameter.default is not parameter.empty for parameter in parameters[len(promised) :])


def test_optimize_is_the_function_whatever_was_imported_first():
    code = "import heatgui.optimize.run, heatgui; from heatgui import *; assert callable(heatgui.optimize) and Design"
    subprocess.run([sys.executable, "-c", code], check=True, cwd=Path(__file__).parents[1])


def test_the_results_keep_their_names(design):
    solution = heatgui.solve(design, "draft")
    assert not lacks(solution, "J objective mean max min std length channels warnings hottest probe")
    assert solution.field(columns=3, rows=2).shape == (2, 3)
    assert not lacks(solution.channels[0], CHANNEL_KEYS)
    assert not lacks(solution.along(0, np.array([0.1])), "temperature coolant heat")
    assert not lacks(next(heatgui.optimize(design)), "index design objective J length evaluations notes stop binding")
    assert not lacks(heatgui.check_limits(design)[0], "key limit value held binding")
    assert not lacks(heatgui.check_gradient(design), "steps curves errors")
    *_, report = heatgui.search(design.replace(optimizer={"starts": 2}), lambda: True)
    assert not lacks(report, "fraction best stop")
    assert not lacks(report.best[0], "name design objective")
    assert not lacks(heatgui.Stop, "CONVERGED SMALL_STEP CONTACT NO_ROOM ITERATIONS TOO_LARGE CANCELLED SEARCHED")


def test_designs_and_errors_keep_their_names(design):
    assert heatgui.Design.from_data(design.to_data()) == design
    with pytest.raises(heatgui.InputError) as caught:
        design.plate.replace(k=-1)
    (fault,) = caught.value.faults
    assert isinstance(fault.message, str) and fault.path == "k"
    assert all(issubclass(error, heatgui.HeatguiError) for error in (heatgui.InputError, heatgui.InfeasibleError))


@pytest.mark.parametrize(
    "line",
    [
        f"solve a {OUTPUT_FLAGS} --solver chebyshev --resolution 30,60",
        f"optimize a {OUTPUT_FLAGS} --method cg --starts 2 --history a.csv",
        "optimize a --method steepest --unit cm --accuracy draft",
        "check-gradient a --solver integral --resolution 30,60",
        "inspect a --as map",
        "inspect a --as curves",
        "examples",
    ],
)
def test_a_command_keeps_its_flags(line):
    assert parser().parse_args([*line.split(), "--json"]).json


def test_the_commands_keep_their_keys(design, tmp_path, monkeypatch, capsys):
    def ask(line):
        assert main([*line.split(), "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    monkeypatch.chdir(tmp_path)
    heatgui.save(design, "a.json")
    solved = ask("solve a.json -o a.svg --field field.png")
    assert not lacks(solved, SOLVE_KEYS) and not lacks(solved["channels"][0], CHANNEL_KEYS)
    assert not lacks(ask("optimize a.json"), f"{SOLVE_KEYS} J_start iterations evaluations stop binding notes")
    assert not lacks(ask("check-gradient a.json"), "errors perturbations")
    assert not lacks(ask("inspect field.png"), "rows cols min max unit hottest")
    drawing = ask("inspect a.svg")
    assert not lacks(drawing, "unit curves") and not lacks(drawing["curves"][0], "closed length bbox")
    assert not lacks(ask("examples")["examples"][0], "name title")


def test_the_examples_keep_their_names():
    papers = ("c1", "case1-c2", "case1-c3", "case1-c4", "case1-c5", "case2-c6", "case3-c7", "case3-ramp")
    assert {"pouch", "cold-plate", "panel", *(f"paper-{name}" for name in papers)} <= set(examples.names())
