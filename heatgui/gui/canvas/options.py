"""The options of the tool in use, and the fields into which a new point is typed."""

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QLayout, QToolButton, QWidget

from heatgui.gui.canvas.tools.areas import HeaterTool, KeepOutTool
from heatgui.gui.canvas.tools.pen import PenTool
from heatgui.gui.canvas.tools.pull import PullTool
from heatgui.gui.canvas.tools.sketching import SketchTool
from heatgui.gui.canvas.tools.toolbox import Toolbox
from heatgui.gui.model.session import Session
from heatgui.gui.widgets.basic import STRETCH, Segments, configured, holder, label, row, tip
from heatgui.gui.widgets.number_field import NumberField


class ToolOptions(QWidget):
    def __init__(self, session: Session, toolbox: Toolbox) -> None:
        super().__init__()
        self._session, self._toolbox = session, toolbox
        self._is_typing = False
        self.shape = Segments({"smooth": "Smooth", "polyline": "Corners"})
        self.shape.setToolTip(tip("A spline through the points, or straight lines with fillets of the bend radius."))
        self.adds = Segments({False: "Replace", True: "Add"})
        self.adds.setToolTip(tip("Whether the new channel takes the place of the current one, or joins it."))
        self.round = Segments({False: "Rectangle or polygon", True: "Circle"})
        self.x_field, self.y_field = self._field("New x"), self._field("New y")
        self._reach, self._power = self._field("Reach"), self._field("New power", "W")
        self._add, self._finish = (
            configured(QToolButton(), text=text, role="outlined") for text in ("Add point", "Finish")
        )
        typing = row(label("x"), self.x_field, label("y"), self.y_field, self._add, self._finish, spacing=5)
        self._groups: dict[type, QWidget] = {
            PenTool: holder(row(self.shape, self.adds, spacing=14)),
            KeepOutTool: self.round,
            HeaterTool: holder(row(label("Power"), self._power)),
            PullTool: holder(row(label("Reach along the channel"), self._reach)),
            SketchTool: holder(typing),
        }
        *left, right = self._groups.values()
        self.setLayout(line := row(*left, STRETCH, right, margins=(8, 3, 8, 3)))
        line.setSizeConstraint(QLayout.SizeConstraint.SetNoConstraint)
        for signal in (self.shape.chosen, self.adds.chosen, self.round.chosen):
            signal.connect(self._apply)
        for signal in (self._reach.committed, self._power.committed):
            signal.connect(self._apply)
        self.x_field.returnPressed.connect(self._go_to_y)
        self.y_field.returnPressed.connect(self._add_point)
        self._add.clicked.connect(self._add_point)
        self._finish.clicked.connect(self._end)
        toolbox.switched.connect(lambda: self.show_typing(False))
        toolbox.changed.connect(self._refresh)
        session.preferences.changed.connect(self._follow_unit)
        self._follow_unit()

    @property
    def has_any(self) -> bool:
        return isinstance(self._toolbox.tool, tuple(self._groups))

    def show_typing(self, wanted: bool = True) -> None:
        """Where there is no room for both, the fields take the place of the options."""
        self._is_typing = wanted
        self._refresh()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._refresh()

    def _field(self, name: str, unit: str = "") -> NumberField:
        field = NumberField(0.0, unit)
        field.setAccessibleName(name)
        field.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 11))
        field.refused.connect(lambda reason: self._session.warned.emit(self._session.units.sentence(reason), None))
        return field

    def _follow_unit(self) -> None:
        for field in (self.x_field, self.y_field, self._reach):
            field.set_unit(*self._session.units.shown("m"))

    def _refresh(self) -> None:
        tool = self._toolbox.tool
        groups = [group for kind, group in self._groups.items() if isinstance(tool, kind)]
        if len(groups) > 1 and sum(group.sizeHint().width() + 12 for group in groups) > self.width():
            groups = groups[-1:] if self._is_typing else groups[:-1]
        for group in self._groups.values():
            group.setVisible(group in groups)
        if isinstance(tool, PenTool):
            self.shape.set_value(tool.shape)
            self.adds.set_value(tool.adds)
        elif isinstance(tool, PullTool) and tool.radius != self._reach.value():
            self._reach.set_value(tool.radius)
        elif isinstance(tool, HeaterTool) and tool.power != self._power.value():
            self._power.set_value(tool.power)
        self._finish.setEnabled(isinstance(tool, SketchTool) and len(tool.points) > 1)

    def _apply(self) -> None:
        tool = self._toolbox.tool
        if isinstance(tool, PenTool):
            tool.set_options(self.shape.value(), self.adds.value())
        elif isinstance(tool, KeepOutTool):
            tool.set_round(self.round.value())
        elif isinstance(tool, PullTool):
            tool.set_radius(self._reach.value() or 0.0)
        elif isinstance(tool, HeaterTool):
            tool.set_power(self._power.value() or 0.0)

    def _go_to_y(self) -> None:
        self.y_field.setFocus()
        self.y_field.selectAll()

    def _add_point(self) -> None:
        fields, tool = (self.x_field, self.y_field), self._toolbox.tool
        for field in fields:
            field.commit()
        if isinstance(tool, SketchTool) and not any(field.property("invalid") for field in fields):
            self.x_field.setFocus()
            self.x_field.selectAll()
            tool.add_point(complex(*(field.value() or 0.0 for field in fields)))

    def _end(self) -> None:
        if isinstance(tool := self._toolbox.tool, SketchTool):
            tool.finish()
