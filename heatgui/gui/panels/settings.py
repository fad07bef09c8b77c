"""The panel to the left of the canvas, put together."""

from PySide6.QtGui import QGuiApplication

from heatgui.design import Design
from heatgui.gui.model.session import Session
from heatgui.gui.panels import heat, optimizer, plate
from heatgui.gui.panels.channel import ChannelForm
from heatgui.gui.panels.form import Form
from heatgui.gui.panels.rows import at
from heatgui.gui.widgets.basic import STRETCH, action_button, column
from heatgui.gui.widgets.commands import Commands
from heatgui.gui.widgets.folds import Fold, SidePanel

_TALL = 1000  # pixels of a screen with room for more sections to begin unfolded


def settings_panel(session: Session, commands: Commands) -> SidePanel:
    titles = ("Plate", "Heat source", "Channel", "Target", "Limits", "Optimizer", "Notes")
    forms = {title: Form(session) for title in titles}
    plate.fill(forms["Plate"])
    heat.fill_source(forms["Heat source"], commands)
    _fill_channel(forms["Channel"], commands)
    heat.fill_target(forms["Target"], commands)
    optimizer.fill_limits(forms["Limits"])
    optimizer.fill_optimizer(forms["Optimizer"])
    for key in ("name", "description"):
        forms["Notes"].text(Design.parameters()[key], at(key))
    is_tall = QGuiApplication.primaryScreen().availableSize().height() > _TALL
    unfolded = ("Plate", "Heat source", "Limits") if is_tall else ("Plate", "Heat source")
    folds = [Fold(title, form, session.preferences, title, unfolded=title in unfolded) for title, form in forms.items()]
    panel = SidePanel(column(*folds, STRETCH, spacing=0), letters=37)
    for form in forms.values():
        form.follow_document()
    return panel


def _fill_channel(form: Form, commands: Commands) -> None:
    current = ChannelForm(form.session)
    current.fill(commands)
    form.add(current, lambda design: design.channels, current.display)
    form.note(lambda design: "" if design.channels else "There is none yet.")
    form.buttons(*(action_button(commands[key]) for key in ("channel", "template")), when=lambda d: not d.channels)
