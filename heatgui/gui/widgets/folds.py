"""Parts of a side panel that fold away, and the scrolling column that holds them."""

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QFrame, QLayout, QScrollArea, QSizePolicy, QToolButton, QWidget

from heatgui.gui.model.preferences import Preferences
from heatgui.gui.widgets import icons
from heatgui.gui.widgets.basic import column, configured, holder

_TALL = 1000  # pixels of a screen with room to show more at once


def is_screen_tall() -> bool:
    return QGuiApplication.primaryScreen().availableSize().height() > _TALL


class Fold(QFrame):
    """A title that shows or hides what is under it. Whether it is unfolded is remembered under `key`."""

    def __init__(
        self,
        title: str,
        content: QWidget,
        preferences: Preferences,
        key: str,
        role: str = "section",
        unfolded: bool = False,
    ) -> None:
        super().__init__()
        self._preferences = preferences
        self._key = key
        self.header = configured(QToolButton(), text=title, checkable=True, iconSize=QSize(12, 12), role=role)
        self.header.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.header.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self._body = holder(column(content, margins=(12, 0, 10, 8) if role == "section" else (0, 3, 0, 0)))
        self.setObjectName(role)
        self.setLayout(column(self.header, self._body, spacing=0))
        self.header.setChecked(preferences.is_unfolded(key, unfolded))
        self.header.toggled.connect(self._remember)
        self._arrange()

    def _remember(self) -> None:
        self._preferences.set_unfolded(self._key, self.header.isChecked())
        self._arrange()

    def _arrange(self) -> None:
        unfolded = self.header.isChecked()
        icons.assign(self.header, "unfolded" if unfolded else "folded", "muted")
        self._body.setVisible(unfolded)
        grows = QSizePolicy.Policy.Preferred if unfolded else QSizePolicy.Policy.Maximum
        self.setSizePolicy(QSizePolicy.Policy.Preferred, grows)


class ScrollingPage(QScrollArea):
    """It is at least so many `letters` wide. A fold that the user opens is scrolled into view."""

    def __init__(self, layout: QLayout, letters: int = 0) -> None:
        super().__init__()
        self.setWidget(holder(layout))
        self.setWidgetResizable(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setMinimumWidth(self.fontMetrics().horizontalAdvance("0" * letters))
        for fold in self.findChildren(Fold):
            fold.header.clicked.connect(lambda _=False, fold=fold: QTimer.singleShot(0, self, lambda: self._show(fold)))

    def _show(self, fold: Fold) -> None:
        """Scrolls as little as shows all of the fold, or else its top."""
        content = self.widget()
        assert content
        content.resize(content.width(), max(content.heightForWidth(content.width()), content.height()))
        top = fold.mapTo(content, fold.rect().topLeft()).y()
        bar = self.verticalScrollBar()
        bar.setValue(min(top, max(bar.value(), top + fold.height() - self.viewport().height())))
