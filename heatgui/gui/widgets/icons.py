"""Line icons from resources/icons, in the theme's colours."""

from functools import cache

from PySide6.QtCore import QByteArray, QObject, Qt
from PySide6.QtGui import QAction, QGuiApplication, QIcon, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QAbstractButton

from heatgui.bundled import bundled
from heatgui.gui.widgets import theme

_SIZES = (12, 16, 20)  # at which they are shown
_FOLDER = bundled("resources") / "icons"


def application() -> QIcon:
    icon = QIcon()
    for size in (16, 32, 64, 256):
        icon.addPixmap(_pixmap("heatgui", "", size))
    return icon


def icon(name: str, colour: str = "text") -> QIcon:
    """Draws an icon in the theme's colour of this name."""
    colours = theme.colours()
    result = QIcon()
    for size in {round(size * screen.devicePixelRatio()) for screen in QGuiApplication.screens() for size in _SIZES}:
        result.addPixmap(_pixmap(name, getattr(colours, colour), size))
        result.addPixmap(_pixmap(name, colours.faint, size), QIcon.Mode.Disabled)
    return result


def assign(owner: QAction | QAbstractButton, name: str, colour: str = "text") -> None:
    """Sets an icon that `recolour` will keep in step with the theme."""
    owner.setProperty("icon_source", [name, colour])
    owner.setIcon(icon(name, colour))


def recolour(root: QObject) -> None:
    owners: list[QAction | QAbstractButton] = [*root.findChildren(QAction), *root.findChildren(QAbstractButton)]
    for owner in owners:
        if source := owner.property("icon_source"):
            owner.setIcon(icon(*source))


@cache
def _pixmap(name: str, colour: str, size: int) -> QPixmap:
    drawing = (_FOLDER / f"{name}.svg").read_bytes().replace(b"currentColor", colour.encode())
    pixmap = QPixmap(size, size)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        QSvgRenderer(QByteArray(drawing)).render(painter)
    return pixmap
