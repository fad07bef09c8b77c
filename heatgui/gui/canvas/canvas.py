"""The canvas as something to work on: it hands the mouse and the keys to the tool in use."""

from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, QTimer, Signal
from PySide6.QtGui import QContextMenuEvent, QFocusEvent, QKeyEvent, QMouseEvent, QPainter

from heatgui.gui.canvas.surface import Surface
from heatgui.gui.canvas.tools.base import Pointer
from heatgui.gui.canvas.tools.toolbox import Toolbox
from heatgui.gui.canvas.viewport import Viewport
from heatgui.gui.model.session import Session

_Key, _Button, _Modifier = Qt.Key, Qt.MouseButton, Qt.KeyboardModifier
_ARROWS = {_Key.Key_Left: -1, _Key.Key_Right: 1, _Key.Key_Up: 1j, _Key.Key_Down: -1j}
_LONGEST_WAIT = 45  # ms, so that the line follows the mouse even where solving is slow
_SLACK = 4  # pixels by which a click may slip before it is a drag


class Canvas(Surface):
    pointed = Signal(object)  # the place under the cursor, or None
    menu_wanted = Signal(QPoint)

    def __init__(self, session: Session, toolbox: Toolbox) -> None:
        super().__init__(session)
        self._toolbox = toolbox
        self._pressed_at: QPointF | None = None
        self._panned_to: QPointF | None = None
        self._dragging = self._space_held = False
        self._waiting: Pointer | None = None
        self._patience = QTimer(self, singleShot=True, interval=_LONGEST_WAIT)
        self._patience.timeout.connect(self._hand_on)
        session.live.solved.connect(self._hand_on)
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName("Plate")
        toolbox.changed.connect(self._follow_tool)
        session.document.selected.connect(self.redraw)

    def paint_on_top(self, painter: QPainter, viewport: Viewport) -> None:
        self._toolbox.tool.paint(painter, viewport)

    def hidden_channel(self) -> int | None:
        return self._toolbox.tool.hidden_channel

    def _follow_tool(self) -> None:
        panning = self._panned_to is not None
        self.setCursor(Qt.CursorShape.ClosedHandCursor if panning else self._toolbox.tool.cursor)
        self.redraw()

    def _pointer(self, event: QMouseEvent) -> Pointer:
        free = bool(event.modifiers() & _Modifier.ControlModifier)
        return Pointer(
            self.viewport.place(event.position()),
            pixel=1 / self.viewport.scale,
            shift=bool(event.modifiers() & _Modifier.ShiftModifier),
            snaps=self.session.preferences["snap"] and not free,
            grid=None if free else self.grid_step,
        )

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._hand_on()
        if event.button() == _Button.LeftButton and not self._space_held:
            self.notice.dismiss()
            self._pressed_at, self._dragging = event.position(), False
            if not self._toolbox.tool.press(self._pointer(event)):
                self._panned_to = event.position()
        elif event.button() in (_Button.LeftButton, _Button.MiddleButton):
            self._panned_to = event.position()
        self._toolbox.changed.emit()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        position, pointer = event.position(), self._pointer(event)
        if self._pressed_at is not None:
            self._dragging |= (position - self._pressed_at).manhattanLength() > _SLACK
        if self._panned_to is not None:
            if self._dragging or self._pressed_at is None:
                self.pan(position - self._panned_to)
                self._panned_to = position
        elif self._pressed_at is None or self._dragging:
            self._waiting, tool = pointer, self._toolbox.tool
            if self.session.live.is_current or (self._dragging and tool.traces):
                self._hand_on()
            elif not self._patience.isActive():
                self._patience.start()
        self.pointed.emit(pointer.place)

    def _hand_on(self) -> None:
        """A move waits for the picture of the one before it, as checking each would only slow the solver."""
        self._patience.stop()
        pointer, self._waiting, tool = self._waiting, None, self._toolbox.tool
        if pointer:
            (tool.hover if self._pressed_at is None else tool.drag)(pointer)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._hand_on()
        self._panned_to = None
        if event.button() == _Button.LeftButton and self._pressed_at is not None:
            dragged, self._pressed_at, self._dragging = self._dragging, None, False
            self._toolbox.tool.release(self._pointer(event), dragged)
        self._toolbox.changed.emit()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.button() != _Button.LeftButton or not self._toolbox.tool.double_click(self._pointer(event)):
            self.mousePressEvent(event)
        self._toolbox.changed.emit()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        by_mouse = event.reason() == QContextMenuEvent.Reason.Mouse
        pointer = Pointer(self.viewport.place(QPointF(event.pos())), 1 / self.viewport.scale)
        if self._pressed_at is None and not (by_mouse and self._toolbox.tool.right_click(pointer)):
            self.menu_wanted.emit(event.globalPos())

    def leaveEvent(self, event: QEvent) -> None:
        if self._pressed_at is None:
            self._waiting = None
            self._toolbox.tool.hover(None)
        self.pointed.emit(None)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, tool = Qt.Key(event.key()), self._toolbox.tool
        if key == _Key.Key_Space:
            self._space_held = True
        elif key in _ARROWS and self._pressed_at is None:
            times = 10 if event.modifiers() & _Modifier.ShiftModifier else 1
            step = _ARROWS[key] * times * (self.grid_step or self.fine_step)
            if event.modifiers() & _Modifier.ControlModifier or not tool.nudge(step):
                self.pan(QPointF(-_ARROWS[key].real, _ARROWS[key].imag) * 30)
        elif key == _Key.Key_Escape:
            self.notice.dismiss()
            self._toolbox.escape()
        elif not tool.key(key):
            super().keyPressEvent(event)

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        if event.key() == _Key.Key_Space and not event.isAutoRepeat():
            self._space_held = False

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._space_held = False
