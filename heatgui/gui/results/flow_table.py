"""What each stretch carries and takes up."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableWidget, QTableWidgetItem

from heatgui.geometry.curve import Curve
from heatgui.gui.model.rendering import Rendering
from heatgui.gui.model.units import Units
from heatgui.gui.widgets.basic import scaled_font, tip
from heatgui.solver import ChannelResult

_COLUMNS = {  # by the fields of a stretch's result
    "flow_rate": ("Flow", "m³/s"),
    "velocity": ("Speed", "m/s"),
    "heat": ("Heat", "W"),
    "outlet": ("Outlet", "°C"),
}


class FlowTable(QTableWidget):
    """A row for each stretch between junctions and ports. "2.3" is the third stretch of the second channel."""

    pointed = Signal(str, object)  # the stretch that was clicked, and its middle

    def __init__(self) -> None:
        super().__init__(0, len(_COLUMNS))
        self._curves: list[Curve] = []
        self.currentCellChanged.connect(self._point_out)
        self.setAccessibleName("Flow in each stretch")
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setTabKeyNavigation(False)
        self.setShowGrid(False)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignRight)
        self.horizontalHeader().setFont(scaled_font(self, 0.9))
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)

    def display(self, rendering: Rendering | None, units: Units) -> None:
        channels = rendering.channels if rendering else ()
        stretches = {
            _number(i, j, channels): stretch
            for i, channel in enumerate(channels)
            for j, stretch in enumerate(channel.stretches)
        }
        designed = rendering.request.design.channels if rendering and channels else ()
        self._curves = [stretch.curve for channel in designed for stretch in channel.network.stretches]
        self.setHorizontalHeaderLabels([f"{name}\n{units.shown(unit)[0]}" for name, unit in _COLUMNS.values()])
        self.setRowCount(len(stretches))
        self.setVerticalHeaderLabels(list(stretches))
        for row, stretch in enumerate(stretches.values()):
            start, end = (units.place(complex(*place)) for place in (stretch.start, stretch.end))
            whereabouts = tip(f"From {start} to {end}, {units.text(stretch.length, 'm')} long. Click to find it.")
            for column, (field, (_, unit)) in enumerate(_COLUMNS.items()):
                value = getattr(stretch, field)
                item = QTableWidgetItem("–" if value is None else units.number(value, unit))
                item.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
                item.setToolTip(whereabouts)
                self.setItem(row, column, item)

    def _point_out(self, row: int) -> None:
        if 0 <= row < len(self._curves) and self.hasFocus() and (name := self.verticalHeaderItem(row)):
            middle = self._curves[row].linestring.interpolate(0.5, normalized=True)
            self.pointed.emit(f"▲ Stretch {name.text()}", complex(middle.x, middle.y))


def _number(channel: int, stretch: int, channels: tuple[ChannelResult, ...]) -> str:
    if len(channels) == 1:
        return str(stretch + 1)
    return f"{channel + 1}.{stretch + 1}" if len(channels[channel].stretches) > 1 else str(channel + 1)
