"""The figures from start to now, and the limits."""

from collections.abc import Sequence
from math import isfinite

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QLabel, QSizePolicy, QWidget

from heatgui.gui.model.figures import FIGURES, figures_that_matter
from heatgui.gui.model.rendering import Rendering
from heatgui.gui.model.units import Units
from heatgui.gui.widgets import theme
from heatgui.gui.widgets.basic import label, tip
from heatgui.optimize import LimitStatus
from heatgui.optimize.limits import NEIGHBOURS

_HELD = "✓", "good", "Held"
_BINDING = "●", "accent", "Held, and binding: the channel lies against it"
_BROKEN = "✕", "error", "Broken"
_LIMIT_NAMES = {
    "max_length": ("Length", "≤"),
    "min_bend_radius": ("Bend radius", "≥"),
    "min_spacing": ("Spacing", "≥"),
    "edge_clearance": ("To the edge", "≥"),
    "keep_out": ("To keep-outs", "≥"),
    "min_wall": ("Wall", "≥"),
    "max_pressure_drop": ("Pressure Δp", "≤"),
    "max_temperature": ("Temperature", "≤"),
    "min_width": ("Least width", "≥"),
    "max_width": ("Most width", "≤"),
    "max_branches": ("Branches", "≤"),
    "max_bends": ("Bends", "≤"),
}


class _Table(QWidget):
    """Labels in columns of fixed shares, so that nothing moves as the numbers change."""

    def __init__(self, shares: tuple[int, ...]) -> None:
        super().__init__()
        self._grid = QGridLayout(self)
        self._grid.setHorizontalSpacing(3)
        self._grid.setVerticalSpacing(2)
        self._grid.setContentsMargins(0, 0, 0, 0)
        for index, share in enumerate(shares):
            self._grid.setColumnStretch(index, share)

    def _line(self, *roles: str, numbers: tuple[int, ...]) -> list[QLabel]:
        line = self._grid.rowCount()
        cells = [label(role=role) for role in roles]
        for index, cell in enumerate(cells):
            cell.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            if index in numbers:
                cell.setAlignment(Qt.AlignmentFlag.AlignRight)
            self._grid.addWidget(cell, line, index)
        return cells


class FigureTable(_Table):
    def __init__(self) -> None:
        super().__init__((36, 24, 26, 14))
        self._heads = self._line("heading", "muted", "muted", "", numbers=(1, 2))
        self._heads[0].setText("Results")
        self._heads[2].setText("now")
        self.lines = {key: self._line("", "muted", "heading", "muted", numbers=(1, 2)) for key in FIGURES}
        for key, (name, *_) in self.lines.items():
            name.setText(FIGURES[key].label)
            name.setToolTip(tip(FIGURES[key].help))

    def display(self, rendering: Rendering | None, units: Units) -> None:
        figures, start = (rendering.figures, rendering.start) if rendering else (None, None)
        wanted = figures_that_matter([rendering.request.design] if rendering else [])
        self._heads[1].setText("start" if start else "")
        for key, (name, before, now, unit) in self.lines.items():
            figure = FIGURES[key]
            value = figures.values[key] if figures else None
            earlier = start.values[key] if start else None
            now.setText("–" if value is None else units.number(value, figure.unit))
            before.setText("" if earlier is None else units.number(earlier, figure.unit))
            unit.setText(units.shown(figure.unit)[0])
            is_better = figure.lower_is_better and value is not None and earlier is not None and value < earlier
            theme.mark(now, "better", is_better and now.text() != before.text())
            for cell in (name, before, now, unit):
                cell.setVisible(key in wanted)


class LimitTable(_Table):
    """It lists the limits that the user set, and any other that is broken or binds."""

    def __init__(self) -> None:
        super().__init__((7, 36, 18, 22, 14))
        self.lines = {key: self._line("", "", "", "muted", "muted", numbers=(2,)) for key in _LIMIT_NAMES}
        self._none = label("No limit is set.", "muted")
        self._grid.addWidget(self._none, self._grid.rowCount(), 0, 1, 5)

    def display(self, rendering: Rendering | None, units: Units) -> None:
        limits = {limit.key: limit for limit in (rendering.limits if rendering else ()) if _matters(limit)}
        self._none.setVisible(not limits)
        for key, cells in self.lines.items():
            if limit := limits.get(key):
                self._fill(cells, limit, units)
            for cell in cells:
                cell.setVisible(limit is not None)

    def _fill(self, cells: list[QLabel], limit: LimitStatus, units: Units) -> None:
        name, sign = _LIMIT_NAMES[limit.key]
        mark, role, state = _BROKEN if not limit.held else _BINDING if limit.binding else _HELD
        value = units.number(limit.value, limit.unit, 3) if isfinite(limit.value) else "∞"
        if limit.key == "min_spacing" and limit.value >= NEIGHBOURS * limit.limit:
            value = f"> {value}"  # nothing wider is measured
        texts = (mark, name, value, f"{sign} {units.number(limit.limit, limit.unit, 3)}", units.shown(limit.unit)[0])
        for cell, text in zip(cells, texts, strict=True):
            cell.setText(text)
            cell.setToolTip(tip(state + (". This limit is a default." if limit.default else ".")))
        theme.mark(cells[0], "role", role)
        theme.mark(cells[2], "role", "" if limit.held else "error")


def verdict_on(limits: Sequence[LimitStatus]) -> tuple[str, str]:
    """Sums the limits up in a line, and gives the role of the label that shows it."""
    if broken := [limit.label.lower() for limit in limits if not limit.held]:
        return f"✕ Breaks: {', '.join(broken)}", "error"
    if binding := [limit.label.lower() for limit in limits if limit.binding]:
        return f"✓ Limits held; binding: {', '.join(binding)}", "good"
    return "✓ All limits are held" * bool(limits), "good"


def _matters(limit: LimitStatus) -> bool:
    return not limit.default or not limit.held or limit.binding
