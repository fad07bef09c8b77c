"""The panel to the left of the canvas, put together."""

from collections.abc import Callable

from heatgui.design import Design
from heatgui.gui.model.document import Document
from heatgui.gui.model.live import LiveSolver
from heatgui.gui.model.preferences import Preferences
from heatgui.gui.model.status import Status
from heatgui.gui.panels import channel, heat, optimizer, paper, plate
from heatgui.gui.panels.cell_table import CellTable
from heatgui.gui.panels.form import Form
from heatgui.gui.panels.rows import at
from heatgui.gui.panels.section_picture import SectionPicture
from heatgui.gui.panels.subjects import ChannelSubject, Subject
from heatgui.gui.widgets.basic import STRETCH, column
from heatgui.gui.widgets.commands import Commands
from heatgui.gui.widgets.folds import Fold, SidePanel, is_screen_tall

_PAPER = "The paper's model"
_TITLES = ("Plate", "Heat source", "Channel", "Objective", "Limits", "Optimizer", _PAPER, "Notes")


class SettingsPanel(SidePanel):
    """A design without ducts has the paper's model at the top, unfolded."""

    def __init__(
        self,
        document: Document,
        live: LiveSolver,
        preferences: Preferences,
        status: Status,
        commands: Commands,
        open_example: Callable[[str], None],
    ) -> None:
        design = Subject(document, status)
        current_channel = ChannelSubject(document, status)
        forms = {title: Form(current_channel if title == "Channel" else design, preferences) for title in _TITLES}
        cells = CellTable(document, live, status)
        section = SectionPicture(design, current_channel, preferences)
        plate.fill(forms["Plate"], commands)
        heat.fill_source(forms["Heat source"], commands, live, cells)
        channel.fill(forms["Channel"], commands, section)
        heat.fill_objective(forms["Objective"], commands, live)
        optimizer.fill_limits(forms["Limits"])
        optimizer.fill_optimizer(forms["Optimizer"])
        paper.fill(forms[_PAPER], current_channel, open_example)
        for key in ("name", "description"):
            forms["Notes"].text(Design.parameters()[key], at(key))
        unfolded = _TITLES[:5] if is_screen_tall() else _TITLES[:2]
        folds = {title: Fold(title, forms[title], preferences, title, unfolded=title in unfolded) for title in _TITLES}
        sections = column(*folds.values(), STRETCH, spacing=0)
        super().__init__(sections, letters=37)
        self.cells = cells
        self.section = section
        self.folds = folds
        self._sections = sections
        self._document = document
        for form in forms.values():
            form.follow_subject()
        document.opened.connect(self._place_the_paper)
        self._place_the_paper()

    def _place_the_paper(self) -> None:
        fold = self.folds[_PAPER]
        leads = paper.follows_the_paper(self._document.design)
        self._sections.removeWidget(fold)
        self._sections.insertWidget(0 if leads else _TITLES.index(_PAPER), fold)
        fold.header.setChecked(leads)
        self.verticalScrollBar().setValue(0)
