"""The models behind one window. Widgets get the session, and never talk to each other."""

from PySide6.QtCore import QObject, Signal

from heatgui.design import Design
from heatgui.errors import HeatguiError, InputError
from heatgui.gui.model import task
from heatgui.gui.model.document import Document
from heatgui.gui.model.live import LiveSolver
from heatgui.gui.model.preferences import Preferences
from heatgui.gui.model.runner import Runner
from heatgui.gui.model.units import Units


class Session(QObject):
    warned = Signal(str, object)  # what is wrong, and the place on the plate if it has one
    informed = Signal(str)

    def __init__(self, design: Design, preferences: Preferences, parent: QObject) -> None:
        super().__init__(parent)
        self.preferences = preferences
        self.document = Document(design, self)
        self.live = LiveSolver(self.document, preferences)
        self.runner = Runner(self.document, self.live)
        self.document.refused.connect(self.report)
        self.runner.failed.connect(self.report)
        self.runner.began.connect(self.show_temperature)

    @property
    def units(self) -> Units:
        return self.preferences.units

    def explain(self, error: HeatguiError) -> str:
        """In whole sentences and the user's units, without the paths of the project file."""
        if not isinstance(error, InputError):
            return self.units.sentence(str(error))
        return " ".join(self.units.sentence(_with_subject(fault.message)) for fault in error.faults[:3])

    def report(self, error: HeatguiError) -> None:
        places = (fault.place for fault in getattr(error, "faults", ()) if fault.place is not None)
        self.warned.emit(self.explain(error), next(places, None))

    def show_temperature(self) -> None:
        """For when the channel is about to change, which the other two views would not show."""
        if self.live.view in ("heat", "target"):
            self.live.set_view("temperature")

    def close(self) -> None:
        self.document.interrupt()
        self.live.stop()
        task.wait_for_all()
        self.preferences.store()


_VERBS = ("must ", "is ", "has ", "lies ", "needs ", "crosses ", "loses ")


def _with_subject(message: str) -> str:
    """Some messages go on from their path, as in "plate.k: must be greater than 0"."""
    return f"it {message}" if message.startswith(_VERBS) else message
