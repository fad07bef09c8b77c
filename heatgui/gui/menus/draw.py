"""The Draw menu: the tools, the templates and snapping."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QMenu, QWidget

from heatgui.gui.canvas.tools.toolbox import TOOLS, Toolbox
from heatgui.gui.dialogs.template import TemplateDialog
from heatgui.gui.editing.channel_item import ChannelItem
from heatgui.gui.editing.items import RegionItem
from heatgui.gui.menus.commands import Commands
from heatgui.gui.menus.view import add_switch
from heatgui.gui.session import Session


def fill(
    menu: QMenu,
    commands: Commands,
    session: Session,
    toolbox: Toolbox,
    window: QWidget,
    type_a_point: Callable[[], None],
) -> None:
    add, document = partial(commands.add, menu), session.document

    def add_tools(*names: str) -> None:
        for name in names:
            tool = TOOLS[name]
            add(
                name, tool.label, partial(toolbox.use, name), tool.shortcut, icon=name, help=tool.help,
                checked=partial(lambda name: toolbox.name == name, name),
            )  # fmt: skip

    add_tools("select", "pull", "transform")
    menu.addSeparator()
    add_tools("channel", "loop")
    add(
        "template", "Template…", lambda: TemplateDialog(window, session, toolbox).show(), "T", icon="template",
        help="Lay out a serpentine, a U-turn, a double spiral, a loop or a straight channel.",
    )  # fmt: skip
    add("add-channel", "Add another channel", toolbox.add_channel, "Shift+C", icon="add")
    add(
        "remove-channel", "Remove the current channel",
        lambda: document.attempt("Delete channel", ChannelItem(document.channel_index).removed),
        icon="delete", enabled=lambda: document.state.design.channels,
    )  # fmt: skip
    menu.addSeparator()
    add_tools("keep-out", "patch", "spot", "region")
    add(
        "whole-plate", "Remove the region", lambda: document.attempt("Delete region", RegionItem().removed),
        short="Whole plate", help="Let the objective count everywhere.",
        enabled=lambda: document.state.design.target.region,
    )  # fmt: skip
    menu.addSeparator()
    add("type-point", "Type the point's place", type_a_point, "F2", "X")
    switch = partial(add_switch, menu, commands, session.preferences)
    switch("snap", "Snap to edges and right angles")
    switch("grid", "Snap to a grid", "#", icon="grid", help="Show a grid, and snap to it.")
