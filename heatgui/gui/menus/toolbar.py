"""The toolbar: the main job from left to right."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QSizePolicy, QToolBar, QWidget

from heatgui.gui import theme
from heatgui.gui.menus.commands import Commands
from heatgui.gui.widgets import scaled_font

_GROUPS = (
    ("open", "save", "heat-map"),
    ("undo", "redo"),
    ("select", "pull", "transform"),
    ("channel", "loop", "template"),
    ("keep-out", "region"),
    ("optimize", "pause", "stop", "search"),
    ("pin", "compare", "sweep"),
)


def toolbar(commands: Commands) -> QToolBar:
    bar = QToolBar("Tools", movable=False, iconSize=QSize(20, 20))
    bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextUnderIcon)
    bar.toggleViewAction().setVisible(False)
    for group in _GROUPS:
        if bar.actions():
            bar.addSeparator()
        bar.addActions([commands[name] for name in group])
    gap = QWidget()
    gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
    bar.addWidget(gap)
    bar.addAction(commands["export"])
    for action in bar.actions():
        bar.widgetForAction(action).setFont(scaled_font(bar, 0.9))
    theme.mark(bar.widgetForAction(commands["optimize"]), "role", "primary")
    return bar
