"""An exception that nobody expected is logged and shown, and the design stays."""

import sys
import traceback
from contextlib import suppress
from datetime import datetime
from types import TracebackType

from PySide6.QtCore import QObject, Qt, Signal

from heatgui.gui.dialogs import prompts
from heatgui.gui.shell.window import Window

_LONGEST_LOG = 1 << 20  # bytes


class CrashReporter(QObject):
    _caught = Signal(str)

    def __init__(self, window: Window) -> None:
        super().__init__(window)
        self._window = window
        self.log = window.preferences.folder / "heatgui.log"
        self._told: set[str] = set()
        self._caught.connect(self._tell, Qt.ConnectionType.QueuedConnection)  # it may come from a paint event

    def install(self) -> None:
        sys.excepthook = self.catch

    def catch(self, kind: type[BaseException], error: BaseException, stack: TracebackType | None) -> None:
        details = "".join(traceback.format_exception(kind, error, stack))
        with suppress(OSError):
            self.log.parent.mkdir(parents=True, exist_ok=True)
            full = self.log.exists() and self.log.stat().st_size > _LONGEST_LOG
            with self.log.open("w" if full else "a", encoding="utf-8", errors="replace") as log:
                log.write(f"{datetime.now():%Y-%m-%d %H:%M:%S}\n{details}\n")
        self._caught.emit(details)

    def _tell(self, details: str) -> None:
        """Tells of each fault once, as one in painting would come again and again."""
        if details not in self._told:
            self._told.add(details)
            self._window.autosave.write_now()
            prompts.tell_of_failure(
                self._window,
                "Something went wrong inside heatgui. Your design is as it was, and can be saved.",
                f"{details.splitlines()[-1][:300]}\n\nThe details are in {self.log}.",
                details,
            )
