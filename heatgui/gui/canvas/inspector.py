"""The numbers of the selected shape or point, to read and to type."""

from PySide6.QtWidgets import QWidget

from heatgui.design import Design, Patch, Spot
from heatgui.editing.channel_item import ChannelItem
from heatgui.editing.items import HeatItem, PatchItem, SpotItem
from heatgui.gui.canvas.inline_form import Condition, Form
from heatgui.gui.canvas.inline_rows import Binding, at, setting
from heatgui.gui.model.session import Session
from heatgui.gui.widgets.basic import STRETCH, action_button, holder, label, row
from heatgui.gui.widgets.commands import Commands


class Inspector(QWidget):
    def __init__(self, session: Session, commands: Commands) -> None:
        super().__init__()
        self._document = session.document
        form = Form(session, lambda _: self._document.selection.item, inline=True)
        name = label(role="heading")
        form.add(name, display=lambda design: name.setText(self._name(design)))
        x, _ = (
            form.number(setting(axis, f"The point's {axis}.", "m"), self._coordinate(unit), self._has_point)
            for axis, unit in (("x", 1), ("y", 1j))
        )
        self.x_field = x.editor
        form.flag(
            setting("Corner", "The spline begins anew here, with a sharp corner."),
            Binding(self._is_corner, self._with_corner),
            self._may_be_corner,
        )
        form.number(Patch.parameters()["power"], at("source", "patches", self._index, "power"), self._is(PatchItem))
        for key in ("power", "sigma"):
            form.number(Spot.parameters()[key], at("source", "spots", self._index, key), self._is(SpotItem))
        buttons = [action_button(commands[key]) for key in ("reverse", "simplify")]
        form.add(holder(row(*buttons, spacing=4)), lambda d: self._is(ChannelItem)(d) and not self._has_point(d))
        self.setLayout(row(form, STRETCH, action_button(commands["delete"], text=False), margins=(12, 3, 8, 3)))
        form.follow_document()
        self._document.changed.connect(form.refresh)

    @property
    def is_idle(self) -> bool:
        """It has no numbers to show."""
        item, point = self._document.selection
        return point is None and not isinstance(item, HeatItem)

    def _name(self, design: Design) -> str:
        item, point = self._document.selection
        assert item
        if point is None or isinstance(item, HeatItem):
            return item.noun.capitalize() + (f" {item.index + 1}" if isinstance(item.path[-1], int) else "")
        if isinstance(item, ChannelItem) and point in item.ports(design):
            return "Outlet" if point else "Inlet"
        return f"Point {point + 1}"

    def _index(self) -> int:
        item = self._document.selection.item
        return item.index if item else 0

    def _is(self, kind: type) -> Condition:
        return lambda _: isinstance(self._document.selection.item, kind)

    def _has_point(self, design: Design) -> bool:
        return self._document.selection.point is not None

    def _coordinate(self, axis: complex) -> Binding:
        def get(design: Design) -> float:
            item, point = self._document.selection
            assert item
            return float((item.points(design)[point] / axis).real)

        def put(design: Design, value: float) -> Design:
            item, point = self._document.selection
            assert item and point is not None
            old = item.points(design)[point]
            place = complex(value, old.imag) if axis == 1 else complex(old.real, value)
            return item.with_points(design, item.points_with_one_at(design, point, place))

        return Binding(get, put)

    def _may_be_corner(self, design: Design) -> bool:
        item, point = self._document.selection
        smooth = isinstance(item, ChannelItem) and item.value(design).shape == "smooth"
        return smooth and point is not None and point not in ChannelItem(self._index()).ports(design)

    def _is_corner(self, design: Design) -> bool:
        return ChannelItem(self._index()).is_corner(design, self._document.selection.point or 0)

    def _with_corner(self, design: Design, sharp: bool) -> Design:
        return ChannelItem(self._index()).with_corner(design, self._document.selection.point or 0, sharp)
