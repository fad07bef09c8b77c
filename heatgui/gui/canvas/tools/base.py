"""What every tool can do: propose a design while the mouse moves, and commit it when it lets go."""

from collections.abc import Callable, Iterable
from typing import ClassVar, NamedTuple

import numpy as np
from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QPainter

from heatgui.design import Design
from heatgui.editing.snapping import snap
from heatgui.errors import InputError
from heatgui.geometry.arrays import Points
from heatgui.gui.canvas import ink
from heatgui.gui.canvas.viewport import Viewport
from heatgui.gui.model.session import Session
from heatgui.gui.model.units import round_step


class Pointer(NamedTuple):
    place: complex
    pixel: float  # its size on the plate
    shift: bool = False
    snaps: bool = False  # to edges and right angles
    grid: float | None = None

    @property
    def reach(self) -> float:
        """How near is near enough to take hold of something."""
        return 9 * self.pixel


class Tool(QObject):
    label: ClassVar[str]
    shortcut: ClassVar[str]
    help: ClassVar[str]
    traces: ClassVar[bool] = False  # whether it needs every move of a drag, and not just the newest

    changed = Signal()  # in its looks, its hint or its options
    done = Signal()  # it has drawn its shape

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.session, self.document = session, session.document
        self._fault: InputError | None = None
        self._refused_outline: Points | None = None
        self._guides: tuple[tuple[complex, complex], ...] = ()

    @property
    def hint(self) -> str:
        """What it expects next."""
        return self.help

    @property
    def cursor(self) -> Qt.CursorShape:
        return Qt.CursorShape.CrossCursor

    @property
    def is_busy(self) -> bool:
        """In the middle of a drag or a sketch."""
        return False

    @property
    def hidden_channel(self) -> int | None:
        """The index of the one that its sketch stands in for."""
        return None

    def begin(self) -> None:
        """It has been picked up."""

    def press(self, pointer: Pointer) -> bool:
        """False leaves the drag to the canvas, which pans."""
        return False

    def hover(self, pointer: Pointer | None) -> None: ...

    def drag(self, pointer: Pointer) -> None: ...

    def release(self, pointer: Pointer, dragged: bool) -> None: ...

    def double_click(self, pointer: Pointer) -> bool:
        return False

    def right_click(self, pointer: Pointer) -> bool:
        """False lets the menu open."""
        return False

    def key(self, key: Qt.Key) -> bool:
        return False

    def nudge(self, step: complex) -> bool:
        return False

    def reset(self) -> None:
        """Forgets the drag or the sketch. The preview is the caller's to drop."""
        self._fault, self._refused_outline, self._guides = None, None, ()
        self.changed.emit()

    def snapped(self, pointer: Pointer, neighbours: Iterable[complex] = ()) -> complex:
        box = self.document.design.plate.box
        reach = min(6 * pointer.pixel, box.width / 5, box.height / 5) if pointer.snaps else -1
        scale = self.session.units.scale
        tidy = round_step(pointer.pixel / 8 / scale) * scale  # without digits that the mouse cannot mean
        result = snap(pointer.place, box, reach, pointer.grid or tidy, neighbours)
        self._guides = result.guides
        return result.place

    def propose(self, change: Callable[[], Design], outline: Callable[[], Points]) -> None:
        """Previews the design. If it is not valid, its outline is shown in red, with the reason."""
        try:
            design = change()
        except InputError as error:
            self._fault, self._refused_outline = error, outline()
            self.session.report(error)
        else:
            if self._fault:
                self.session.warned.emit("", None)
            self._fault = self._refused_outline = None
            self.document.preview(self.document.state.edited(design))
        self.changed.emit()

    def accept(self, name: str) -> None:
        """Commits what was last proposed. If that was not valid, the design stays as it was."""
        document, fault = self.document, self._fault
        self.reset()
        if fault or document.design == document.state.design:
            document.preview(None)
        else:
            document.commit(name, document.shown)

    def paint(self, painter: QPainter, viewport: Viewport) -> None:
        if self._refused_outline is not None:
            ink.line(painter, viewport.polygon(self._refused_outline), "#ff6b6b", 2, dashed=True)
        painter.setPen(ink.pen(ink.REGION, 1, 0.9, dashed=True))
        for start, end in self._guides:
            beyond = (end - start) / (abs(end - start) or 1) * 30 / viewport.scale
            painter.drawPolyline(viewport.polygon(np.array([start - beyond, end + beyond])))
