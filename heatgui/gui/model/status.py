"""What the window has to tell the user in passing. Any part may say something here, and the canvas shows it."""

from PySide6.QtCore import QObject, Signal

from heatgui.errors import HeatguiError, InputError
from heatgui.gui.model.preferences import Preferences


class Status(QObject):
    warned = Signal(str, object)  # what is wrong, and the place on the plate if it has one
    informed = Signal(str)
    pointed = Signal(str, object)  # a name, and the place on the plate that has it

    def __init__(self, preferences: Preferences, parent: QObject) -> None:
        super().__init__(parent)
        self._preferences = preferences

    def inform(self, text: str) -> None:
        self.informed.emit(text)

    def warn(self, text: str, place: complex | None = None) -> None:
        """An empty text takes the last warning back."""
        self.warned.emit(text, place)

    def report(self, error: HeatguiError) -> None:
        """Warns of an error, in the user's units and at its place on the plate."""
        faults = error.faults if isinstance(error, InputError) else ()
        places = (fault.place for fault in faults if fault.place is not None)
        self.warn(self._preferences.units.explain(error), next(places, None))
