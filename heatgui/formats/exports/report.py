"""A report of one page, as an HTML file that needs nothing else and that holds the project."""

import base64
import io
from collections.abc import Iterable, Sequence
from string import Template
from typing import Any

import numpy as np

from heatgui.bundled import bundled
from heatgui.design import Design
from heatgui.errors import InputError
from heatgui.formats import project
from heatgui.formats.exports import picture, report_tables, svg
from heatgui.formats.exports.svg import as_text
from heatgui.formats.exports.tables import grid
from heatgui.geometry.arrays import Reals
from heatgui.solver import Solution, solve


def page(design: Design, start: Design | None, history: Sequence[Any]) -> str:
    solutions = _solutions(design, start)
    last = list(solutions.values())[-1]
    run = f"Optimized in {history[-1].index} iterations. {history[-1].stop or ''}" if history else ""
    template = Template((bundled("resources") / "report.html").read_text("utf-8"))
    return template.substitute(
        title=as_text(design.name or "Cooling plate"),
        description=as_text(design.description[:600]),
        figures="".join(_figure(name, solution) for name, solution in solutions.items()),
        inputs=_rows(report_tables.inputs(design)),
        results=_rows([("", *solutions)], "th") * (len(solutions) > 1)
        + _rows(report_tables.results(list(solutions.values()))),
        limits=_rows([("", "Limit", "Value", "")], "th") + _rows(report_tables.limits(design)),
        notes="".join(f"<p>{as_text(note)}</p>" for note in (run, *last.warnings) if note),
        project=project.dumps(design).replace("<", "\\u003c"),
    )


def _solutions(design: Design, start: Design | None) -> dict[str, Solution]:
    try:
        before = {"Before": solve(start)} if start is not None and start != design else {}
    except InputError:  # a start without a channel has no temperature to show
        before = {}
    return before | {"After" if before else "Temperature": solve(design)}


def _figure(name: str, solution: Solution) -> str:
    """With a scale of its own: on a shared one, a well-cooled plate would be all black."""
    design, low, high = solution.design, solution.min, solution.max
    box = design.plate.box
    values = solution.field(*grid(box, 60_000))
    width, height, pen = box.width * 1e3, box.height * 1e3, max(box.width, box.height) * 4
    parts = [f'<image width="{width:g}" height="{height:g}" preserveAspectRatio="none" ']
    parts.append(f'href="{_embedded(values, low, high)}"/>')
    for area in design.limits.keep_out_areas:
        outline = svg.contour_path(area.contour, box)
        parts.append(f'<path d="{outline}" fill="#888" stroke="#fff" stroke-width="{pen / 2:g}"/>')
    for channel in design.channels:
        line, thick = svg.curve_path(channel.curve, box), max(channel.width * 1e3, pen)
        parts.append(f'<path d="{line}" fill="none" stroke="#5fd0ff" stroke-width="{thick:g}"/>')
    drawing = f'<svg viewBox="0 0 {width:g} {height:g}" role="img">{"".join(parts)}</svg>'
    bar = f'<img class="bar" alt="Colour bar" src="{_embedded(np.linspace(0, 1, 256)[None], 0, 1)}">'
    ticks = "".join(f"<span>{label} °C</span>" for label in picture.scale_labels(low, high, 3))
    return f'<figure><figcaption>{name}</figcaption>{drawing}{bar}<div class="ticks">{ticks}</div></figure>'


def _embedded(values: Reals, low: float, high: float) -> str:
    picture.painted(values, low, high).save(stream := io.BytesIO(), "PNG")
    return "data:image/png;base64," + base64.b64encode(stream.getvalue()).decode()


def _rows(rows: Iterable[Sequence[str]], tag: str = "td") -> str:
    return "\n".join("<tr>" + "".join(f"<{tag}>{as_text(cell)}</{tag}>" for cell in row) + "</tr>" for row in rows)
