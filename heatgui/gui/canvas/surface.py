"""The canvas as something to look at: it paints, zooms and pans."""

from PySide6.QtCore import QEvent, QMarginsF, QPointF, QRectF, Qt
from PySide6.QtGui import QNativeGestureEvent, QPainter, QPaintEvent, QPixmap, QWheelEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from heatgui.design import Design
from heatgui.gui.canvas import marks, rulers, scene
from heatgui.gui.canvas.notice import Notice
from heatgui.gui.canvas.viewport import Viewport
from heatgui.gui.model.picture import Picture
from heatgui.gui.model.session import Session
from heatgui.gui.widgets import theme
from heatgui.gui.widgets.basic import scaled_font

_MARGINS = QMarginsF(62, 30, 88, 42)  # for the axes and the colour bar
_SOON = 0.035  # seconds
_ZOOMS = 0.3, 200.0  # of the scale at which the plate fits


class Surface(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.notice = Notice(self)
        self._viewport: Viewport | None = None  # None while the plate is fitted to the canvas
        self._box = session.document.design.plate.box
        self._pixmap = QPixmap()
        self._backdrop_key: object = None
        self.setMinimumSize(360, 260)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        session.document.changed.connect(self._follow_design)
        session.document.opened.connect(self.fit)
        session.document.committed.connect(self.notice.dismiss)
        session.live.solved.connect(self._follow_frame)
        session.preferences.changed.connect(self.redraw)
        session.warned.connect(self.notice.warn)
        session.informed.connect(self.notice.inform)

    @property
    def viewport(self) -> Viewport:
        return self._viewport or self._fitted

    @property
    def _fitted(self) -> Viewport:
        return Viewport.fitting(self._box, self._area)

    @property
    def _area(self) -> QRectF:
        return QRectF(self.rect()).marginsRemoved(_MARGINS)

    @property
    def grid_step(self) -> float | None:
        preferences = self.session.preferences
        if not preferences["grid"]:
            return None
        return preferences["grid_step"] or rulers.step_for(10, self.viewport, preferences.units)

    @property
    def fine_step(self) -> float:
        """A round length of a pixel or two, for the arrow keys."""
        return rulers.step_for(1.5, self.viewport, self.session.units)

    def redraw(self) -> None:
        """A preview waits for its field if that comes soon, which halves the painting."""
        live = self.session.live
        soon = live.draft_cost < _SOON or self.session.runner.is_running
        if live.is_current or not (soon and self.session.document.is_previewing):
            self.update()

    def fit(self) -> None:
        self._look(None)

    def zoom(self, factor: float, about: QPointF | None = None) -> None:
        now = self.viewport.scale / self._fitted.scale
        factor = min(max(now * factor, _ZOOMS[0]), _ZOOMS[1]) / now
        self._look(self.viewport.zoomed(factor, self._area.center() if about is None else about))

    def pan(self, by: QPointF) -> None:
        """Some of the plate stays in view."""
        moved = self.viewport.panned(by)
        if moved.rect(self._box).intersects(self._area.adjusted(30, 30, -30, -30)):
            self._look(moved)

    def _look(self, viewport: Viewport | None) -> None:
        self._viewport = viewport
        self.update()

    def _follow_design(self) -> None:
        if (box := self.session.document.design.plate.box) != self._box:
            self._box, self._viewport = box, None
        self.redraw()

    def _follow_frame(self) -> None:
        frame = self.session.live.frame
        if frame and frame.fault:
            self.notice.stand(self.session.explain(frame.fault), alarming=True)
        elif self.session.document.design.channels:
            self.notice.stand("")
        else:
            self.notice.stand("No channel yet. Draw one with Channel or Loop, or take a Template.")
        self.update()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.zoom(1.2 ** (event.angleDelta().y() / 120), event.position())

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QNativeGestureEvent) and event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture:
            self.zoom(1 + event.value(), event.position())
            return True
        return super().event(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        viewport, frame = self.viewport, self.session.live.frame
        picture = frame.picture if frame and frame.picture and frame.picture.box == self._box else None
        seen = viewport.rect(self._box).intersected(self._area)
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._backdrop(seen, picture))
            painter.setFont(scaled_font(self, 0.9))
            painter.setClipRect(self._area)
            scene.paint_field(painter, viewport, self._box, picture)
            if step := self.grid_step:
                rulers.paint_grid(painter, viewport, seen, step)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setClipRect(seen)
            self._paint_design(painter, viewport)
            painter.setClipRect(self._area.adjusted(-20, -20, 20, 20))
            self._paint_marks(painter, viewport)
            self.paint_on_top(painter, viewport)
            place = self.notice.place
            if place is not None:
                marks.paint_fault(painter, viewport.pixel(place))
        self.notice.settle(None if place is None else viewport.pixel(place))

    def _backdrop(self, seen: QRectF, picture: Picture | None) -> QPixmap:
        """The axes and the colour bar, which hold still through a drag and would take a third of its time."""
        units = self.session.units
        ratio = self.devicePixelRatio()
        bar = picture and (picture.view, picture.scale)
        key = (self.viewport, self.size(), ratio, units, theme.colours(), self.font(), bar)
        if key != self._backdrop_key:
            self._backdrop_key, self._pixmap = key, QPixmap(self.size() * ratio)
            self._pixmap.setDevicePixelRatio(ratio)
            self._pixmap.fill(theme.colours().desk)
            with QPainter(self._pixmap) as painter:
                painter.setFont(scaled_font(self, 0.9))
                if not seen.isEmpty():
                    rulers.paint_axes(painter, self.viewport, seen, units)
                if picture:
                    rulers.paint_colour_bar(painter, self._colour_bar(seen), picture)
        return self._pixmap

    def _colour_bar(self, seen: QRectF) -> QRectF:
        height = min(max(seen.height(), 180), self._area.height())
        top = (seen if seen.height() >= height else self._area).center().y() - height / 2
        return QRectF(round((self._area if self._viewport else seen).right() + 26), top, 12, height)

    def paint_on_top(self, painter: QPainter, viewport: Viewport) -> None:
        """For the tools."""

    def hidden_channel(self) -> int | None:
        """The index of one that a tool is drawing anew."""
        return None

    def _design_in_view(self) -> Design:
        design, hidden = self.session.document.design, self.hidden_channel()
        if hidden is None:
            return design
        return design.replace_unchecked(channels=design.channels[:hidden] + design.channels[hidden + 1 :])

    def _paint_design(self, painter: QPainter, viewport: Viewport) -> None:
        design = self._design_in_view()
        start = self.session.document.shown.start
        frame = self.session.live.frame
        scene.paint_areas(painter, viewport, design)
        if self.session.preferences["start"] and start.channels != design.channels and self.hidden_channel() is None:
            scene.paint_start(painter, viewport, start)
        scene.paint_heaters(painter, viewport, design)
        for channel in design.channels:
            scene.paint_channel(painter, viewport, channel)
        if frame and frame.picture and frame.picture.view == "heat":
            scene.paint_powers(painter, viewport, design)

    def _paint_marks(self, painter: QPainter, viewport: Viewport) -> None:
        scene.paint_ports(painter, viewport, self._design_in_view())
        frame = self.session.live.frame
        if frame and frame.request.design.plate.box == self._box and self.hidden_channel() is None:
            marks.paint_arrows(painter, viewport, frame)
            marks.paint_breaches(painter, viewport, frame)
            marks.paint_hottest(painter, viewport, frame, self.session.units)
