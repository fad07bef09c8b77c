"""Designs side by side on one colour scale, with their figures in a table: the pins, or a search's best."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QGridLayout, QLabel, QLineEdit, QPushButton, QScrollArea, QWidget

from heatgui.design import Design
from heatgui.gui.canvas.thumbnail import ColourBar, Thumbnail
from heatgui.gui.dialogs.base import MARGINS, Dialog
from heatgui.gui.model.figures import FIGURES
from heatgui.gui.model.frames import Frame, Request, render
from heatgui.gui.model.session import Session
from heatgui.gui.model.state import Pin
from heatgui.gui.widgets import theme
from heatgui.gui.widgets.basic import column, configured, holder, label, row, tip
from heatgui.optimize import Candidate

_MOST_CANDIDATES = 4
_CENTRED = Qt.AlignmentFlag.AlignCenter


class Entry(NamedTuple):
    name: str
    design: Design
    is_pin: bool = False


class _Column(NamedTuple):
    entry: Entry
    picture: Thumbnail
    cells: dict[str, QLabel]  # by the keys of FIGURES, and "limits"
    widgets: list[QWidget]


class Comparison(Dialog):
    def __init__(
        self,
        parent: QWidget,
        session: Session,
        title: str,
        hint: str,
        entries: list[Entry],
        take: Callable[[Entry], None],
    ) -> None:
        super().__init__(parent, title)
        self._session, self._take = session, take
        self._frames: dict[int, Frame] = {}
        self._grid, self._bar = QGridLayout(), ColourBar()
        self._grid.setHorizontalSpacing(14)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.addWidget(self._bar, 1, 0, Qt.AlignmentFlag.AlignRight)
        self._grid.setRowStretch(1, 1)
        for line, figure in enumerate(FIGURES.values(), 2):
            unit = session.units.shown(figure.unit)[0]
            self._grid.addWidget(name := label(f"{figure.label}, {unit}".rstrip(", "), "muted"), line, 0)
            name.setToolTip(tip(figure.help))
        self._grid.addWidget(label("Limits", "muted"), len(FIGURES) + 2, 0)
        self.columns = [self._add_column(index, entry) for index, entry in enumerate(entries, 1)]
        scroll = configured(QScrollArea(), widgetResizable=True, focusPolicy=Qt.FocusPolicy.NoFocus)
        scroll.setWidget(holder(self._grid))
        close = self.add_button("Close", closes=True)
        foot = row(label(hint, "muted", wrap=True), self.buttons)
        foot.setStretch(0, 1)
        self.setLayout(column(scroll, foot, spacing=12, margins=MARGINS))
        close.setFocus()
        box, width = entries[0].design.plate.box, 400 if len(entries) < 3 else 270
        self.fit_to_screen(
            160 + (width + 14) * len(entries), 350 + round(min(max(width * box.height / box.width, 130), 330))
        )
        designs = tuple(entry.design for entry in entries)

        def frames(cancelled: object) -> Iterator[tuple[int, Frame]]:
            return enumerate(render(Request(design, scale_of=designs)) for design in designs)

        session.document.opened.connect(self.reject)
        self.task.produced.connect(self._receive)
        self.task.start(frames)

    def _add_column(self, index: int, entry: Entry) -> _Column:
        title: QLineEdit | QLabel = (
            QLineEdit(entry.name, maxLength=60) if entry.is_pin else label(entry.name, "heading", wrap=True)
        )
        title.setAlignment(_CENTRED)
        picture = Thumbnail(entry.design, QSize(170, 120))
        cells = {key: label() for key in (*FIGURES, "limits")}
        for cell in cells.values():
            cell.setAlignment(_CENTRED)
        cells["limits"].setWordWrap(True)
        is_current = entry.design == self._session.document.design
        buttons = [
            configured(QPushButton("In use" if is_current else "Use this"), autoDefault=False, enabled=not is_current)
        ]
        buttons[0].clicked.connect(partial(self._use, entry))
        if isinstance(title, QLineEdit):
            title.setAccessibleName("Name of the pin")
            title.editingFinished.connect(lambda: self._repin(entry, title.text().strip() or entry.name))
            buttons.append(QPushButton("Unpin", autoDefault=False))
            buttons[1].clicked.connect(partial(self._unpin, index - 1))
        widgets = [title, picture, *cells.values(), holder(row(None, *buttons, None, margins=(0, 6, 0, 0)))]
        for line, widget in enumerate(widgets):
            self._grid.addWidget(widget, line, index)
        self._grid.setColumnStretch(index, 1)
        return _Column(entry, picture, cells, widgets)

    def _receive(self, news: tuple[int, Frame]) -> None:
        index, frame = news
        self._frames[index], shown, units = frame, self.columns[index], self._session.units
        shown.picture.set_picture(frame.picture)
        if frame.figures:
            self._bar.set_picture(frame.picture)
            for key, value in frame.figures.values.items():
                shown.cells[key].setText("–" if value is None else units.number(value, FIGURES[key].unit))
        broken = ", ".join(limit.label.lower() for limit in frame.limits if not limit.held)
        fault = self._session.explain(frame.fault) if frame.fault else f"broken: {broken}" if broken else ""
        shown.cells["limits"].setText(fault or "all held")
        theme.mark(shown.cells["limits"], "role", "error" if fault else "")
        self._mark_the_best()

    def _mark_the_best(self) -> None:
        solved = {index: frame.figures.values for index, frame in self._frames.items() if frame.figures}
        for key in (key for key, figure in FIGURES.items() if figure.lower_is_better and len(solved) > 1):
            best = self.columns[min(solved, key=lambda index: solved[index][key] or 0.0)].cells[key].text()
            for each in self.columns:
                theme.mark(each.cells[key], "role", "best" if each.cells[key].text() == best else "")

    def _use(self, entry: Entry) -> None:
        self.accept()
        self._take(entry)

    def _repin(self, entry: Entry, name: str | None) -> None:
        """Renames the pin, or without a name removes it."""
        document = self._session.document
        pins = (Pin(name or "", pin.design) if pin.design is entry.design else pin for pin in document.state.pins)
        if (kept := tuple(pin for pin in pins if pin.name)) != document.state.pins:
            document.commit("Rename pin" if name else "Unpin design", document.state._replace(pins=kept))

    def _unpin(self, index: int) -> None:
        self._repin(self.columns[index].entry, None)
        self._frames.pop(index, None)
        self._grid.setColumnStretch(index + 1, 0)
        for widget in self.columns[index].widgets:
            widget.hide()
        self._mark_the_best()


def pins(parent: QWidget, session: Session) -> Comparison:
    """The start and the present design are there without being pinned."""
    document = session.document
    document.interrupt()
    state = document.state
    entries = [Entry(pin.name, pin.design, is_pin=True) for pin in state.pins]
    if state.start.channels and state.start not in (state.design, *(entry.design for entry in entries)):
        entries.insert(0, Entry("Start", state.start))
    if state.design not in (entry.design for entry in entries):
        entries.append(Entry("Now", state.design))
    hint = "The best of each row is green." if len(entries) > 1 else "Pin a design, or change this one, to compare."

    def take(entry: Entry) -> None:
        document.edit("Use compared design", lambda _: entry.design)

    return Comparison(parent, session, "Compare", hint, entries, take)


def candidates(parent: QWidget, session: Session, best: Sequence[Candidate]) -> Comparison:
    document = session.document
    entries = [
        Entry(
            f"{rank}. {each.name[:1].upper()}{each.name[1:]}",
            document.design.replace_unchecked(channels=each.design.channels),
        )
        for rank, each in enumerate(best[:_MOST_CANDIDATES], 1)
    ]

    def take(entry: Entry) -> None:
        document.commit("Pick a search result", document.state._replace(design=entry.design))

    hint = "Each is named after the layout that it grew from. The first is in use unless you pick another."
    return Comparison(parent, session, "The best of the search", hint, entries, take)
