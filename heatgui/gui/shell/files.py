"""Opening, saving and loading, with the questions that they raise."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from heatgui.design import Design, Plate, Source
from heatgui.errors import HeatguiError
from heatgui.formats import examples, project
from heatgui.gui.dialogs import prompts
from heatgui.gui.model.session import Session

_PROJECTS = "heatgui projects (*.json)"


class Files(QObject):
    def __init__(self, session: Session, window: QWidget) -> None:
        super().__init__(window)
        self._session, self._document, self._window = session, session.document, window

    def may_discard(self) -> bool:
        """Asks about unsaved work, if there is any."""
        self._document.interrupt()
        if not self._document.is_modified:
            return True
        answer = prompts.ask_to_save(self._window, self._document.title)
        return self.save() if answer == "save" else answer == "discard"

    def new(self) -> None:
        if self.may_discard():
            plate = Plate(x=(0, 0.3), y=(0, 0.2), k=200, thickness=0.002)
            self._document.open(Design(plate=plate, source=Source(formula="2000")))

    def open_example(self, name: str) -> None:
        if self.may_discard():
            self._document.open(examples.load(name))

    def choose_and_open(self) -> None:
        self._choose("Open", f"All files (*);;{_PROJECTS}", self.open)

    def choose_map(self) -> None:
        from heatgui.gui.importing import MAP_FILTER

        self._choose("Load heat map", MAP_FILTER, self.load_map)

    def choose_curves(self) -> None:
        from heatgui.gui.importing import CURVE_FILTER

        self._choose("Load drawing", CURVE_FILTER, self.load_curves)

    def _choose(self, title: str, filters: str, then: Callable[[Path], None]) -> None:
        if path := prompts.file_to_open(self._window, self._session.preferences, title, filters):
            then(path)

    def open(self, path: Path) -> None:
        """A project, a map or a drawing, whichever the file turns out to be."""
        from heatgui.formats import sniff

        try:
            kind = sniff.kind_of(path)
            if kind == "project":
                self._open_project(path)
        except HeatguiError as error:
            prompts.tell_of_failure(self._window, f"{path.name} could not be opened.", str(error))
            return
        if kind != "project":
            (self.load_map if kind == "map" else self.load_curves)(path)

    def _open_project(self, path: Path) -> None:
        with prompts.busy():
            opened = project.read(path)
        own_file = self._document.is_modified and self._document.path == path.resolve()
        if self.may_discard():
            design, notes, *_ = project.read(path) if own_file else opened  # it may just have been saved
            self._document.open(design, path.resolve())
            self._session.preferences.remember(path.resolve())
            if notes:
                self._session.warned.emit(" ".join(notes), None)

    def load_map(self, path: Path) -> None:
        from heatgui.gui.importing import import_map

        self._document.interrupt()
        before = self._document.design
        if design := import_map(self._window, before, path):
            is_target = design.source == before.source and design.target != before.target
            self._document.edit("Load target map" if is_target else "Load heat map", lambda _: design)
            self._session.live.set_view("target" if is_target else "heat")

    def load_curves(self, path: Path) -> None:
        from heatgui.gui.importing import import_curves

        self._document.interrupt()
        if design := import_curves(self._window, self._document.design, path):
            self._document.edit("Load drawing", lambda _: design, afresh=True)
            self._session.show_temperature()

    def save(self) -> bool:
        return self._save_to(self._document.path) if self._document.path else self.save_as()

    def save_as(self) -> bool:
        name = prompts.file_name(self._document.title, ".json")
        path = prompts.file_to_write(self._window, self._session.preferences, "Save project", _PROJECTS, name)
        return self._save_to(path) if path else False

    def _save_to(self, path: Path) -> bool:
        self._document.interrupt()
        try:
            with prompts.busy():
                project.save(self._document.design, path)
        except HeatguiError as error:
            prompts.tell_of_failure(
                self._window, "The project was not saved. Any earlier file is as it was.", str(error)
            )
            return False
        self._document.mark_saved(path.resolve())
        self._session.preferences.remember(path.resolve())
        self._session.informed.emit(f"Saved {path.name}")
        return True
