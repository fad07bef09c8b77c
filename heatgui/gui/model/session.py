"""The models behind one window. Widgets get the session, and never talk to each other."""

from PySide6.QtCore import QObject

from heatgui.design import Design
from heatgui.errors import HeatguiError
from heatgui.gui.model import task
from heatgui.gui.model.document import Document
from heatgui.gui.model.live import LiveSolver
from heatgui.gui.model.preferences import Preferences
from heatgui.gui.model.runner import Runner
from heatgui.gui.model.status import Status
from heatgui.gui.model.units import Units


class Session(QObject):
    def __init__(self, design: Design, preferences: Preferences, parent: QObject) -> None:
        super().__init__(parent)
        self.preferences = preferences
        self.status = Status(preferences, self)
        self.document = Document(design, self)
        self.live = LiveSolver(self.document, preferences)
        self.runner = Runner(self.document, self.live)
        self.document.refused.connect(self.status.report)
        self.runner.failed.connect(self.status.report)
        self.runner.began.connect(self.live.show_temperature)
        self.warned, self.informed, self.report = self.status.warned, self.status.informed, self.status.report
        self.show_temperature = self.live.show_temperature

    @property
    def units(self) -> Units:
        return self.preferences.units

    def explain(self, error: HeatguiError) -> str:
        return self.units.explain(error)

    def close(self) -> None:
        self.document.settled()
        self.live.stop()
        task.wait_for_all()
        self.preferences.store()
