"""What is remembered from one session to the next, apart from designs."""

from pathlib import Path
from typing import Any

from PySide6.QtCore import QByteArray, QObject, QSettings, Signal

from heatgui.gui.model.units import LENGTHS, Units

THEMES = ("system", "light", "dark")
_DEFAULTS: dict[str, Any] = {
    "theme": "system",
    "unit": "mm",
    "isotherms": True,
    "arrows": False,
    "start": True,
    "snap": True,
    "grid": False,
    "grid_step": 0.0,  # in metres; 0 follows the zoom
    "settings_panel": True,
    "results_panel": True,
    "folder": "",
    "last_project": "",
    "exports": "cad drawing channels",
    "geometry": QByteArray(),
    "columns": QByteArray(),
}
CHOICES: dict[str, Any] = {"theme": THEMES, "unit": LENGTHS}
_MOST_RECENT = 8


class Preferences(QObject):
    """`folder` also holds the autosaved designs and the log."""

    changed = Signal(str)

    def __init__(self, folder: Path) -> None:
        super().__init__()
        self.folder = folder
        self._settings = QSettings(str(folder / "settings.ini"), QSettings.Format.IniFormat, self)
        self._values = {key: self._read(key, default) for key, default in _DEFAULTS.items()}

    def __getitem__(self, key: str) -> Any:
        return self._values[key]

    def __setitem__(self, key: str, value: Any) -> None:
        if value != self._values[key]:
            self._values[key] = value
            self._settings.setValue(key, value)
            self.changed.emit(key)

    def _read(self, key: str, default: Any) -> Any:
        value = self._settings.value(key, default, type(default))
        usable = isinstance(value, type(default)) and value in CHOICES.get(key, [value])
        return value if usable else default

    @property
    def units(self) -> Units:
        return Units(self["unit"])

    def is_unfolded(self, section: str, default: bool) -> bool:
        return bool(self._read(f"unfolded/{section}", default))

    def set_unfolded(self, section: str, unfolded: bool) -> None:
        self._settings.setValue(f"unfolded/{section}", unfolded)

    @property
    def recent_files(self) -> list[Path]:
        return [Path(name) for name in self._read("recent", [])]

    def remember(self, path: Path) -> None:
        others = [other for other in self.recent_files if other != path]
        self._settings.setValue("recent", [str(each) for each in [path, *others][:_MOST_RECENT]])
        self["folder"] = str(path.parent)
        self["last_project"] = str(path)

    def forget_recent_files(self) -> None:
        self._settings.remove("recent")
        self["last_project"] = ""

    def store(self) -> None:
        self._settings.sync()
