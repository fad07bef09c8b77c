"""Rows of settings, each shown only while it applies to the design."""

from collections.abc import Callable, Mapping
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QWidget

from heatgui.design import Design
from heatgui.design.value import Parameter
from heatgui.gui.canvas.inline_rows import Binding, ChoiceRow, FlagRow, NumberRow, Row, TextRow, Wording
from heatgui.gui.model.session import Session
from heatgui.gui.widgets import basic as widgets
from heatgui.gui.widgets.basic import column, holder, label, row, say, tip
from heatgui.gui.widgets.folds import Fold

Condition = Callable[[Design], object]


def always(design: Design) -> bool:
    return True


class Form(QWidget):
    """An `inline` one is a single line, and leaves its complaints to the canvas."""

    def __init__(self, session: Session, when: Condition = always, inline: bool = False) -> None:
        super().__init__()
        self.session, self._when, self._inline = session, when, inline
        self._parts: list[tuple[QWidget, Condition, Callable[[Design], None] | None]] = []
        self._complaints: list[QLabel] = []
        self._layout = row(spacing=10) if inline else column(spacing=4)
        self.setLayout(self._layout)

    def follow_document(self) -> None:
        """For the outermost form, once it is filled."""
        document = self.session.document
        for signal in (document.committed, document.selected, self.session.preferences.changed):
            signal.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        self.display(self.session.document.design)

    def display(self, design: Design) -> None:
        for complaint in self._complaints:
            complaint.hide()
        for widget, when, display in self._parts:
            applies = bool(self._when(design) and when(design))
            if applies and display:
                display(design)
            widget.setVisible(applies)

    def add(self, widget: QWidget, when: Condition = always, display: Callable[[Design], None] | None = None) -> None:
        self._layout.addWidget(widget)
        self._parts.append((widget, when, display))

    def number(self, parameter: Parameter, binding: Binding, when: Condition = always, fallback: Any = "") -> NumberRow:
        setting = NumberRow(self.session, parameter, binding, fallback)
        self._add_row(setting, when)
        return setting

    def choice(
        self, parameter: Parameter, binding: Binding, options: Mapping[Any, str], when: Condition = always
    ) -> None:
        self._add_row(ChoiceRow(self.session, parameter, binding, options), when, width=1.58)

    def flag(self, parameter: Parameter, binding: Binding, when: Condition = always) -> None:
        self._add_row(FlagRow(self.session, parameter, binding), when, width=None)

    def text(
        self, parameter: Parameter, binding: Binding, when: Condition = always, placeholder: Wording = lambda _: ""
    ) -> None:
        self._add_row(TextRow(self.session, parameter, binding, placeholder), when, width=0)

    def note(self, text: Wording, role: str = "muted") -> None:
        """It is hidden while it has nothing to say."""
        note = label(role=role, wrap=True)
        self.add(note, text, lambda design: note.setText(text(design)))

    def buttons(self, *buttons: QWidget, when: Condition = always) -> None:
        self.add(holder(row(*buttons, widgets.STRETCH, spacing=4, margins=(0, 2, 0, 0))), when)

    def more(self, key: str) -> "Form":
        """A form within this one, folded away, for what is rarely needed."""
        inner = Form(self.session)
        self.add(Fold("More", inner, self.session.preferences, f"{key}-more", role="more"), always, inner.display)
        return inner

    def _add_row(self, setting: Row, when: Condition, width: float | None = 1) -> None:
        """`width` is the editor's, in usual widths. With 0 it has a line to itself, and with None no label."""
        parameter, editor = setting.parameter, setting.editor
        setting.setParent(self)
        editor.setAccessibleName(parameter.label)
        name = f"{parameter.label} {parameter.symbol}".strip()
        caption = label(f"{name}, in {parameter.unit}" if width == 0 and parameter.unit else name)
        caption.setBuddy(editor)
        if width and not self._inline:
            editor.setFixedWidth(round(self.fontMetrics().horizontalAdvance("000.00 W/(m²·K)0") * width))
            caption.setWordWrap(True)
            caption.setAlignment(Qt.AlignmentFlag.AlignVCenter)
        line = row(editor) if width is None else row(caption, editor) if width else column(caption, editor, spacing=2)
        complaint = label(role="error", wrap=True)
        if self._inline:
            setting.complained.connect(lambda text: self.session.warned.emit(text, None) if text else None)
            whole = holder(line)
        else:
            setting.complained.connect(lambda text: say(complaint, text))
            self._complaints.append(complaint)
            whole = holder(column(line, complaint, spacing=2))
        whole.setToolTip(tip(parameter.help))
        self.add(whole, when, setting.display)
