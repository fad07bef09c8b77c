"""The status bar: what the tool expects, what is under the cursor, and how long the solve took."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QStatusBar

from heatgui.gui.canvas.tools.toolbox import Toolbox
from heatgui.gui.model.picture import VIEWS
from heatgui.gui.model.session import Session
from heatgui.gui.widgets.basic import ElidedLabel, label


class StatusBar(QStatusBar):
    def __init__(self, session: Session, toolbox: Toolbox) -> None:
        super().__init__(sizeGripEnabled=False)
        self._session, self._toolbox = session, toolbox
        self._place: complex | None = None
        self.hint, self.reading, self.timing = ElidedLabel("muted"), label(), label(role="muted")
        self.setContentsMargins(8, 0, 8, 0)
        self.addWidget(self.hint, 1)
        for part, letters in ((self.reading, 38), (self.timing, 17)):
            part.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * letters))
            part.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
            self.addPermanentWidget(part)
        for signal in (toolbox.changed, session.runner.changed):
            signal.connect(self._show_hint)
        session.live.solved.connect(self._show_reading)
        self._show_hint()

    def point_at(self, place: complex | None) -> None:
        self._place = place
        self._show_reading()

    def _show_hint(self) -> None:
        runner = self._session.runner
        doing = "Paused" if runner.is_paused else "Searching" if runner.is_searching else "Optimizing"
        running = f"{doing}. Stop, Esc or any edit keeps the best design so far."
        self.hint.set_text(running if runner.is_running else self._toolbox.tool.hint)

    def _show_reading(self) -> None:
        frame, units, place = self._session.live.frame, self._session.units, self._place
        picture = frame.picture if frame else None
        self.timing.setText(f"solved in {1000 * frame.figures.seconds:.0f} ms" if frame and frame.figures else "")
        if picture and place is not None and (value := picture.value_at(place)) is not None:
            where = f"x {units.number(place.real, 'm')}   y {units.text(place.imag, 'm')}"
            self.reading.setText(f"{where}     {units.text(value, VIEWS[picture.view].unit)}")
        else:
            self.reading.clear()
