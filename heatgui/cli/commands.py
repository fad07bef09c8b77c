"""What each command does. Its docstring is its help, and it gives what is to be printed."""

import sys
from argparse import Namespace
from collections.abc import Sequence
from time import perf_counter

import numpy as np

from heatgui.cli.printing import Report
from heatgui.cli.progress import run_with_progress
from heatgui.design import Design
from heatgui.errors import Fault, InputError
from heatgui.formats import examples, exports, project
from heatgui.optimize import Iterate, check_gradient, check_limits
from heatgui.optimize.gradient_check import check_chebyshev_gradient
from heatgui.solver import Solution, solve
from heatgui.solver.chebyshev import RESOLUTIONS, ChebyshevSolution, contour_points
from heatgui.solver.solution import need_on_the_plate


def solve_design(arguments: Namespace) -> Report:
    """print a design's temperatures, and export it"""
    design, outputs = _load(arguments.file), _outputs(arguments)
    solution: Solution | ChebyshevSolution
    if resolution := _chebyshev_resolution(arguments, arguments.accuracy):
        solution = ChebyshevSolution(design, contour_points(design, *resolution), resolution[0])
    else:
        solution = solve(design, arguments.accuracy)
    report = _figures(solution, arguments.probe)
    _export(design, outputs, arguments.unit)
    return report


def optimize_design(arguments: Namespace) -> Report:
    """improve the channels, and export them; Ctrl-C keeps the best so far"""
    design, outputs = _load(arguments.file), _outputs(arguments)
    need_on_the_plate(design, np.array(arguments.probe, complex))
    changes = {name: value for name in ("method", "starts") if (value := getattr(arguments, name)) is not None}
    design = design.replace(optimizer=design.optimizer.replace(**changes))
    began = perf_counter()
    run = run_with_progress(design)
    seconds = perf_counter() - began
    _export(run.design, outputs, arguments.unit, design, run.history)
    return _figures(solve(run.design, arguments.accuracy), arguments.probe) | {
        "J_start": run.J_start,
        "iterations": run.iterations,
        "evaluations": run.evaluations,
        "seconds": seconds,
        "stop": str(run.stop),
        "binding": list(run.binding),
        "notes": list(run.notes),
    }


def check_design_gradient(arguments: Namespace) -> Report:
    """compare the adjoint gradient with finite differences"""
    design, resolution = _load(arguments.file), _chebyshev_resolution(arguments, "normal")
    check = check_chebyshev_gradient(design, *resolution) if resolution else check_gradient(design)
    return {"perturbations": list(check.labels), "errors": list(check.errors)}


def inspect_file(arguments: Namespace) -> Report:
    """print what is read from a heat map or a drawing"""
    from heatgui.cli.inspect import describe

    return describe(arguments.file, arguments.kind)


def list_examples(arguments: Namespace) -> Report:
    """list the bundled examples"""
    return {"examples": [{"name": name, "title": examples.load(name).name} for name in examples.names()]}


def _load(path: str) -> Design:
    design, notes, *_ = project.read(path)
    for note in notes:
        print(f"Note: {note}", file=sys.stderr)
    return design


def _chebyshev_resolution(arguments: Namespace, accuracy: str) -> tuple[int, int] | None:
    if arguments.solver == "chebyshev":
        return arguments.resolution or RESOLUTIONS[accuracy]
    if arguments.resolution:
        raise InputError("--resolution is for --solver chebyshev; the default solver picks its own.")
    return None


def _outputs(arguments: Namespace) -> list[tuple[str, str | None]]:
    """Each path and what goes there. They are checked now, so that no work is done in vain."""
    outputs: list[tuple[str, str | None]] = [(path, None) for path in arguments.output]
    outputs += [(path, what) for what in ("field", "history") if (path := getattr(arguments, what, None))]
    for path, what in outputs:
        exports.check_path(path, what)
    return outputs


def _export(
    design: Design,
    outputs: list[tuple[str, str | None]],
    unit: str,
    start: Design | None = None,
    history: Sequence[Iterate] = (),
) -> None:
    """One file that fails does not cost the others."""
    faults: list[Fault] = []
    for path, what in outputs:
        try:
            exports.export(design, path, what=what, unit=unit, start=start, history=history)
        except InputError as error:
            faults += error.faults
    if faults:
        raise InputError(*faults)


def _figures(solution: Solution | ChebyshevSolution, probes: list[complex]) -> Report:
    names = ("J", "objective", "mean", "max", "min", "std", "length")
    return {name: getattr(solution, name) for name in names} | {
        "probes": solution.probe(np.array(probes, complex)).tolist(),
        "channels": [channel._asdict() for channel in solution.channels],
        "seconds": solution.seconds,
        "broken_limits": [status.key for status in check_limits(solution.design) if not status.held],
        "warnings": list(solution.warnings),
    }
