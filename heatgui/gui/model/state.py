"""All that undo brings back, as one immutable value."""

from typing import NamedTuple

from heatgui.design import Design
from heatgui.formats import examples
from heatgui.optimize import Iterate


class Pin(NamedTuple):
    name: str
    design: Design


class State(NamedTuple):
    design: Design
    start: Design  # what the figures and the faint line compare it with
    history: tuple[Iterate, ...] = ()  # of the run that led here
    position: int = 0  # of `design` in the history
    outcome: str = ""  # why that run ended
    pins: tuple[Pin, ...] = ()

    def edited(self, design: Design, afresh: bool = False) -> "State":
        """The start is kept while only the channels' shapes change, as only then is the comparison fair.

        An example's description goes with its plate or its heat, or else a report would print what is no longer so.
        """
        is_another = (design.plate, design.source) != (self.design.plate, self.design.source)
        if is_another and design.description in examples.descriptions():
            design = design.replace_unchecked(description="")
        fair = not afresh and _problem(design) == _problem(self.start)
        return State(design, self.start if fair else design, pins=self.pins)

    def at(self, position: int) -> "State":
        return self._replace(design=self.history[position].design, position=position)

    @property
    def is_rewound(self) -> bool:
        return self.position < len(self.history) - 1


def _problem(design: Design) -> object:
    coolants = [(channel.coolant, channel.gamma, channel.duct) for channel in design.channels]
    return design.plate, design.source, design.target, design.objective, coolants
