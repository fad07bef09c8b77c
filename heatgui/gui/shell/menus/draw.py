"""The Draw menu: the tools, the templates and snapping."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QMenu, QWidget

from heatgui.editing.channel_item import ChannelItem
from heatgui.editing.items import RegionItem
from heatgui.gui.canvas.tools.toolbox import TOOLS, Toolbox
from heatgui.gui.dialogs.template import TemplateDialog
from heatgui.gui.model.session import Session
from heatgui.gui.shell.menus.view import add_switch
from heatgui.gui.widgets.commands import Commands, Look


def fill(
    menu: QMenu,
    commands: Commands,
    session: Session,
    toolbox: Toolbox,
    window: QWidget,
    type_a_point: Callable[[], None],
) -> None:
    add, document = partial(commands.add, menu), session.document

    def add_tool(name: str) -> None:
        tool = TOOLS[name]
        look = Look(tool.label, [tool.shortcut], icon=name, help=tool.help)
        add(name, lambda: toolbox.use(name), checked=lambda: toolbox.name == name, look=look)

    def remove_channel() -> None:
        document.attempt("Delete channel", ChannelItem(document.channel_index).removed)

    def remove_region() -> None:
        document.attempt("Delete region", RegionItem().removed)

    for name in ("select", "pull", "transform"):
        add_tool(name)
    menu.addSeparator()
    for name in ("channel", "loop"):
        add_tool(name)
    add("template", lambda: TemplateDialog(window, session, toolbox).show())
    add("add-channel", toolbox.add_channel)
    add("remove-channel", remove_channel, enabled=lambda: document.state.design.channels)
    menu.addSeparator()
    for name in ("keep-out", "patch", "spot", "region"):
        add_tool(name)
    add("whole-plate", remove_region, enabled=lambda: document.state.design.target.region)
    menu.addSeparator()
    add("type-point", type_a_point)
    for key in ("snap", "grid"):
        add_switch(menu, commands, session.preferences, key)
