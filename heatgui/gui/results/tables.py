"""The figures from start to now, and the limits."""

from math import isfinite

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QLabel, QSizePolicy, QWidget

from heatgui.gui.model.figures import FIGURES
from heatgui.gui.model.frames import Frame
from heatgui.gui.model.units import Units
from heatgui.gui.widgets import theme
from heatgui.gui.widgets.basic import label, say, tip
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
    "max_pressure_drop": ("Pressure Δp", "≤"),
}


class _Table(QWidget):
    """Labels in columns of fixed shares, so that nothing moves as the numbers change."""

    def __init__(self, shares: tuple[int, ...]) -> None:
        super().__init__()
        self._grid = QGridLayout(self)
        self._grid.setSpacing(3)
        self._grid.setContentsMargins(0, 0, 0, 0)
        for index, share in enumerate(shares):
            self._grid.setColumnStretch(index, share)

    def _line(self, *roles: str, numbers: tuple[int, ...]) -> list[QLabel]:
        cells, line = [label(role=role) for role in roles], self._grid.rowCount()
        for index, cell in enumerate(cells):
            cell.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            if index in numbers:
                cell.setAlignment(Qt.AlignmentFlag.AlignRight)
            self._grid.addWidget(cell, line, index)
        return cells


class FigureTable(_Table):
    def __init__(self) -> None:
        super().__init__((36, 24, 26, 14))
        self._heads = self._line("", "muted", "muted", "", numbers=(1, 2))
        self._heads[2].setText("now")
        self.lines = {key: self._line("", "muted", "heading", "muted", numbers=(1, 2)) for key in FIGURES}
        for key, (name, *_) in self.lines.items():
            name.setText(FIGURES[key].label)
            name.setToolTip(tip(FIGURES[key].help))
        self._warnings = label(role="warning", wrap=True)
        self._grid.addWidget(self._warnings, self._grid.rowCount(), 0, 1, 4)

    def display(self, frame: Frame | None, units: Units) -> None:
        figures, start = (frame.figures, frame.start) if frame else (None, None)
        self._heads[1].setText("start" if start else "")
        for key, (name, before, now, unit) in self.lines.items():
            figure, value = FIGURES[key], figures.values[key] if figures else None
            earlier = start.values[key] if start else None
            now.setText("–" if value is None else units.number(value, figure.unit))
            before.setText("" if earlier is None else units.number(earlier, figure.unit))
            unit.setText(units.shown(figure.unit)[0])
            better = figure.lower_is_better and value is not None and earlier is not None and value < earlier
            theme.mark(now, "better", better and now.text() != before.text())
            wanted = key != "deviation" or bool(frame and frame.request.design.objective == "uniformity")
            for cell in (name, before, now, unit):
                cell.setVisible(wanted and (key != "pressure" or value is not None))
        if not (frame and frame.request.draft):
            say(self._warnings, "\n".join(figures.warnings) if figures else "")


class LimitTable(_Table):
    """Those that the user set, and any other that is broken or binds."""

    def __init__(self) -> None:
        super().__init__((7, 36, 18, 22, 14))
        self.lines = {key: self._line("", "", "", "muted", "muted", numbers=(2,)) for key in _LIMIT_NAMES}
        self._none = label("None is set.", "muted")
        self._grid.addWidget(self._none, self._grid.rowCount(), 0, 1, 5)

    def display(self, frame: Frame | None, units: Units) -> None:
        limits = {limit.key: limit for limit in (frame.limits if frame else ()) if _matters(limit)}
        self._none.setVisible(not limits)
        for key, cells in self.lines.items():
            if limit := limits.get(key):
                self._fill(cells, limit, units)
            for cell in cells:
                cell.setVisible(limit is not None)

    def _fill(self, cells: list[QLabel], limit: LimitStatus, units: Units) -> None:
        (name, sign), unit = _LIMIT_NAMES[limit.key], limit.unit
        mark, role, state = _BROKEN if not limit.held else _BINDING if limit.binding else _HELD
        value = units.number(limit.value, unit, 3) if isfinite(limit.value) else "∞"
        if limit.key == "min_spacing" and limit.value >= NEIGHBOURS * limit.limit:
            value = f"> {value}"  # nothing wider is measured
        texts = (mark, name, value, f"{sign} {units.number(limit.limit, unit, 3)}", units.shown(unit)[0])
        for cell, text in zip(cells, texts, strict=True):
            cell.setText(text)
            cell.setToolTip(tip(state + (". This limit is a default." if limit.default else ".")))
        theme.mark(cells[0], "role", role)
        theme.mark(cells[2], "role", "" if limit.held else "error")


def _matters(limit: LimitStatus) -> bool:
    return not limit.default or not limit.held or limit.binding
