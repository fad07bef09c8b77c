"""Choosing what to export, and of which iteration."""

from collections.abc import Iterator
from pathlib import Path

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QFormLayout, QListWidget, QListWidgetItem, QSpinBox, QWidget

from heatgui.design import Design
from heatgui.errors import HeatguiError
from heatgui.formats import exports
from heatgui.gui.dialogs import prompts
from heatgui.gui.dialogs.base import MARGINS, Dialog
from heatgui.gui.model.session import Session
from heatgui.gui.widgets.basic import Choice, column, configured, label, say
from heatgui.optimize import check_limits


class ExportDialog(Dialog):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent, "Export")
        self._session, self._state = session, session.document.state
        history = self._state.history
        self._kinds = [kind for kind in exports.KINDS if history or kind.what != "history"]
        self.kinds = configured(QListWidget(), accessibleName="What to export")
        line = QSize(0, self.fontMetrics().height() + 10)
        for kind in self._kinds:
            QListWidgetItem(kind.label, self.kinds).setSizeHint(line)
        self.kinds.setMinimumWidth(self.fontMetrics().horizontalAdvance("0" * 44))
        self.kinds.setFixedHeight(line.height() * len(self._kinds) + 4)
        self.iteration = QSpinBox(maximum=max(len(history) - 1, 0), suffix=f" of {len(history) - 1}")
        self.iteration.setValue(self._state.position)
        self.unit = Choice({unit: unit for unit in exports.UNITS})
        self.unit.set_value(session.units.length)
        form = QFormLayout()
        form.addRow("Iteration", self.iteration)
        form.addRow("Lengths in", self.unit)
        form.setRowVisible(self.iteration, len(history) > 1)
        self._caution = label(role="warning", wrap=True)
        self.go = self.add_button("Export…", default=True)
        self.add_button("Cancel", closes=True)
        self.setLayout(column(self.kinds, form, self._caution, self.buttons, spacing=10, margins=MARGINS))
        self.kinds.currentRowChanged.connect(self._follow_choice)
        self.iteration.valueChanged.connect(self._follow_choice)
        self.kinds.itemDoubleClicked.connect(self._export)
        self.go.clicked.connect(self._export)
        self.task.produced.connect(self._succeed)
        self.task.failed.connect(self._fail)
        self.task.ended.connect(self._follow_choice)
        whats, last = [kind.what for kind in self._kinds], session.preferences["export"]
        self.kinds.setCurrentRow(whats.index(last) if last in whats else 0)

    @property
    def _kind(self) -> exports.Kind:
        return self._kinds[self.kinds.currentRow()]

    @property
    def _chosen(self) -> Design:
        return self._state.history[self.iteration.value()].design if self._state.history else self._state.design

    def _follow_choice(self) -> None:
        self.unit.setEnabled(self._kind.extension == ".csv")
        self.go.setEnabled(not self.task.is_running)
        self.go.setText("Writing…" if self.task.is_running else "Export…")
        broken = [limit.label.lower() for limit in check_limits(self._chosen) if not limit.held]
        say(self._caution, f"This design breaks limits: {', '.join(broken)}." if broken else "")

    def _export(self) -> None:
        kind, session = self._kind, self._session
        ending = kind.extension if kind.what in ("channels", "drawing", "cad") else f"-{kind.what}{kind.extension}"
        name = prompts.file_name(session.document.title, ending)
        filters = f"{kind.label.replace('(', '– ').replace(')', '')} (*{kind.extension})"
        if self.task.is_running or not (
            path := prompts.file_to_write(self, session.preferences, "Export", filters, name)
        ):
            return
        session.preferences["export"] = kind.what
        design, unit, state = self._chosen, self.unit.value(), self._state
        what = kind.what if path.suffix.lower() == kind.extension else None  # a typed extension decides
        start = state.start if state.start != design and state.start.channels else None
        history = state.history if what == "history" else state.history[: self.iteration.value() + 1]

        def write(cancelled: object) -> Iterator[Path]:
            exports.export(design, path, what=what, unit=unit, start=start, history=history)
            yield path

        self.task.start(write)
        self._follow_choice()

    def _succeed(self, path: Path) -> None:
        self._session.informed.emit(f"Exported {path.name}")
        self.accept()

    def _fail(self, error: HeatguiError) -> None:
        prompts.tell_of_failure(self, "Nothing was exported. Any earlier file is as it was.", str(error))
