"""All the tools, and which one is in use."""

from PySide6.QtCore import QObject, Signal

from heatgui.gui.canvas.tools.areas import KeepOutTool, PatchTool, RegionTool, SpotTool
from heatgui.gui.canvas.tools.base import Tool
from heatgui.gui.canvas.tools.pen import ChannelTool, LoopTool, PenTool
from heatgui.gui.canvas.tools.pull import PullTool
from heatgui.gui.canvas.tools.select import SelectTool
from heatgui.gui.canvas.tools.sketching import SketchTool
from heatgui.gui.canvas.tools.transform import TransformTool
from heatgui.gui.model.session import Session

TOOLS: dict[str, type[Tool]] = {  # by the name of the icon
    "select": SelectTool,
    "pull": PullTool,
    "transform": TransformTool,
    "channel": ChannelTool,
    "loop": LoopTool,
    "region": RegionTool,
    "keep-out": KeepOutTool,
    "patch": PatchTool,
    "spot": SpotTool,
}


class Toolbox(QObject):
    changed = Signal()  # the tool in use, or anything about it
    switched = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session = session
        self.tools = {name: kind(session) for name, kind in TOOLS.items()}
        self.name = "select"
        for tool in self.tools.values():
            tool.changed.connect(self.changed)
            tool.done.connect(self._drawn)
        session.document.interrupting.connect(self._wind_up)
        session.document.opened.connect(self._put_down)
        session.runner.began.connect(self._make_way)

    @property
    def tool(self) -> Tool:
        return self.tools[self.name]

    @property
    def sketch(self) -> SketchTool | None:
        """The tool in use, if it has the first points of a shape."""
        return self.tool if isinstance(self.tool, SketchTool) and self.tool.points else None

    def use(self, name: str) -> None:
        self._wind_up()
        self.tool.hover(None)
        self.name = name
        self.tool.begin()
        self.switched.emit()
        self.changed.emit()

    def add_channel(self) -> None:
        self.use("channel")
        assert isinstance(self.tool, PenTool)
        self.tool.set_options(self.tool.shape, adds=True)

    def escape(self) -> None:
        """Backs out of one thing: the drag or the sketch, the run, the tool, or the selection."""
        if self.tool.is_busy:
            self._drop()
        elif self._session.runner.is_running:
            self._session.runner.stop()
        elif self.name != "select":
            self._put_down()
        else:
            self._session.document.select(None)

    def _wind_up(self) -> None:
        """A sketch looks finished long before it is, so one that can stand is kept."""
        if self.sketch and len(self.sketch.points) > 1:
            self.sketch.finish()
        self._drop()

    def _drop(self) -> None:
        if self.tool.is_busy:
            self.tool.reset()
            self._session.document.preview(None)

    def _put_down(self) -> None:
        self.use("select")

    def _make_way(self) -> None:
        self._session.document.select(None)
        self._put_down()

    def _drawn(self) -> None:
        if isinstance(self.tool, PenTool):
            self._session.show_temperature()
        self._put_down()
