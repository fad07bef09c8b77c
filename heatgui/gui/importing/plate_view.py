"""What an import would make of the plate, to look at before it is taken."""

from collections.abc import Sequence

from PySide6.QtCore import QSize
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QSizePolicy

from heatgui.design import Design
from heatgui.errors import InputError
from heatgui.gui.canvas.field_view import FieldView
from heatgui.gui.canvas.painting import cells, channels, marks, plate
from heatgui.gui.canvas.painting.tags import Tags
from heatgui.gui.canvas.projection import Projection
from heatgui.gui.model.field import ShownField
from heatgui.gui.model.units import Units
from heatgui.gui.widgets import theme

_MOST_MARKS = 100
_METAL = "#6b7686"


class PlateView(FieldView):
    """Without a field it shows bare metal, with all that lies on it."""

    def __init__(self, name: str, units: Units) -> None:
        super().__init__(units)
        self.design: Design | None = None
        self.faults: Sequence[complex] = ()
        self.setAccessibleName(name)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Expanding)

    def minimumSizeHint(self) -> QSize:
        return QSize(300, 200)

    def show_design(
        self, design: Design | None, field: ShownField | None = None, error: InputError | None = None
    ) -> None:
        """The design may be faulty. The places of the error's faults are marked."""
        self.design = design
        self.faults = [fault.place for fault in error.faults if fault.place is not None][:_MOST_MARKS] if error else ()
        if design and field and design.plate.box != self.view.box:
            self.show_box(design.plate.box)
        self.show_field(field)

    def paint_over(self, painter: QPainter, projection: Projection) -> None:
        area = self.view.geometry().adjusted(-20, -20, 20, 20)
        painter.setClipRect(area)
        if design := self.design:
            if self.field is None:
                painter.fillPath(projection.path(design.plate.sheet.contours), QColor(_METAL))
            plate.paint_edges(painter, projection, design.plate, theme.colours().desk)
            plate.paint_heaters(painter, projection, design)
            cells.paint_borders(painter, projection, design.cells)
            if self.field is None:
                self._paint_shapes(painter, Tags(painter, area), projection, design)
        for place in self.faults:
            marks.paint_ring(painter, projection.pixel(place))

    def _paint_shapes(self, painter: QPainter, tags: Tags, projection: Projection, design: Design) -> None:
        plate.paint_region_and_keep_outs(painter, projection, design)
        for channel in design.channels:
            channels.paint_ducts(painter, projection, channel)
        channels.paint_ports(painter, tags, projection, design)
        powers = [cell.power for cell in design.cells]
        cells.paint_values(painter, tags, projection, self.view.geometry(), design.cells, powers, "W")
