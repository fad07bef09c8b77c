"""A design's physics with its geometry left free: what solving it and optimizing it both start from."""

from collections.abc import Sequence
from functools import cached_property, lru_cache
from math import ceil, sqrt

import numpy as np

from heatgui.design import Channel, Design, FlowingCoolant, RampCoolant
from heatgui.errors import Fault, InputError
from heatgui.flow import capacity_rate_of, mean_gamma_of
from heatgui.geometry.arrays import Reals
from heatgui.geometry.curve import Curve
from heatgui.messages import Message
from heatgui.solver import measures, refinement
from heatgui.solver.ducts import Lines, Ribbons
from heatgui.solver.ducts.coolants import Coolants
from heatgui.solver.ducts.profiles import Profiles
from heatgui.solver.edges import Edges, edges_of
from heatgui.solver.extremes import extreme
from heatgui.solver.measures import Measure
from heatgui.solver.paneling import MOST_NODES, Paneling, finer_beside_edges, first_paneling, longest_panel
from heatgui.solver.panels import Nodes, Panels
from heatgui.solver.plate.cells import CellMeans, cell_means_of
from heatgui.solver.plate.conduction import conduction_of
from heatgui.solver.plate.modes import FINEST
from heatgui.solver.plate.region import Region, region_of, whole_metal
from heatgui.solver.refinement import Resolved
from heatgui.solver.state import State
from heatgui.solver.system import System

ROUGH = 3e-3  # the tolerance of a draft
_FITTED = 10  # a fitted film, or a built duct, errs by far more than its panels do at so many times the tolerance
_FITTED_DRAFT = 4  # the same in a draft, so that the film's peak at the inlet seldom costs a second solve
_AT_JUNCTIONS = 16  # the estimate of the error is twenty or more times too high there; a draft counts on that
_CROWDED = 0.3  # of the most nodes: first panels that take more are laid coarser, and split only where errors show
_LEAST_SPREAD = 0.012  # of the plate's size: the narrowest blob of a built duct, which is twice as wide in a draft
_PANEL_PER_RADIUS = 2.8  # then the nodes lie close enough for the plain rule between blobs
_MODES_PER_DUCT = 1.5  # half waves across the narrowest built duct
_HIGHEST_DUCT_LEVEL = 80
_EXACT_CELL_LEVEL = 128

# A network's other stretches stay as they are while one of its lines is dragged.
_remembered_paneling = lru_cache(maxsize=1024)(first_paneling)


def need_a_channel(design: Design) -> None:
    if not design.channels:
        message = Message("no_channel", "there is no channel to carry the heat away; draw or add one")
        raise InputError(Fault(message, "channels"))


class Problem:
    """The design gives the plate, the heat, the coolants, and which stretches meet where.

    Stretches are counted through all channels in one row, each channel's in the order of its network.
    """

    def __init__(self, design: Design, tolerance: float = 3e-4, temperatures: Sequence[float] | None = None) -> None:
        need_a_channel(design)
        self.design = design
        self.tolerance = tolerance
        self.conduction = conduction_of(design.plate, design.source, design.cells)
        self.rectangle = self.conduction.rectangle
        self.region = region_of(self.conduction.modes, design.plate.sheet, design.target)
        self.is_built = design.is_built
        self.sizes = np.concatenate([channel.sizes for channel in design.channels])
        self.temperatures = temperatures or coolant_temperatures(design)
        """The temperature at which each channel's fluid has its properties."""

    @cached_property
    def metal(self) -> Region:
        return whole_metal(self.conduction.modes, self.design.plate.sheet)

    @cached_property
    def cells(self) -> CellMeans:
        return cell_means_of(self.conduction, self.design.cells, self.is_built)

    @property
    def curves(self) -> list[Curve]:
        return [stretch.curve for channel in self.design.channels for stretch in channel.network.stretches]

    @property
    def most_nodes(self) -> int:
        return MOST_NODES // 2 if self.is_built else MOST_NODES

    def least_level(self, with_cells: bool = True) -> int:
        """The level of modes that built ducts and cells need, whatever the source."""
        level = self.cells.level if with_cells and self.design.cells else 0
        if self.is_built:
            narrowest = max(self.sizes.min(), 1e-9)
            needed = 8 * ceil(_MODES_PER_DUCT * self.rectangle.box.size / narrowest / 8)
            level = max(level, min(needed, _HIGHEST_DUCT_LEVEL // (2 if self.tolerance >= ROUGH else 1)))
        return level

    @cached_property
    def _profiles(self) -> Profiles:
        gammas = list(map(mean_gamma_of, self.design.channels, self.temperatures))
        spread = _LEAST_SPREAD * self.rectangle.box.size * (2 if self.tolerance >= ROUGH else 1)
        return Profiles(self.design, self.rectangle, gammas, spread)

    def longest_panel(self, stretch: int = 0, tolerance: float | None = None, size: float | None = None) -> float:
        """The longest panel that a stretch of this size may have, in the plane in which the plate is isotropic."""
        longest = longest_panel(self.rectangle, tolerance or self.tolerance)
        if not self.is_built:
            return longest
        profiles = self._profiles.of_stretch(stretch, size or self.sizes[stretch])
        return min(longest, _PANEL_PER_RADIUS * min(profile.radius for profile, *_ in profiles))

    def _edges_for(self, curves: Sequence[Curve], tolerance: float) -> Edges | None:
        if self.design.plate.is_rectangle:
            return None
        ends = np.concatenate([curve.ends for curve in curves])
        return edges_of(self.rectangle, self.design.plate.sheet, ends, tolerance)

    @cached_property
    def _edges(self) -> Edges | None:
        return self._edges_for(self.curves, self.tolerance)

    def _system(self, nodes: Sequence[Nodes], sizes: Reals | None, edges: Edges | None, tolerance: float) -> System:
        panels = Panels(nodes)
        coolants = Coolants(self.design.channels, self.temperatures, panels, self.sizes if sizes is None else sizes)
        if not self.is_built:
            return System(self.conduction, edges, Lines(self.conduction, panels, coolants, tolerance))
        blends = self._profiles.blends(coolants.sizes, with_slopes=sizes is not None)
        return System(self.conduction, edges, Ribbons(self.conduction, panels, coolants, blends, tolerance))

    def state(self, nodes: Sequence[Nodes], level: int, sizes: Reals | None = None) -> State:
        """The temperature with each stretch on these nodes. Gradients in the sizes hold only if they are given."""
        return State(self._system(nodes, sizes, self._edges, self.tolerance), level)

    def resolve(
        self, curves: Sequence[Curve] | None = None, tolerance: float | None = None, sizes: Reals | None = None
    ) -> Resolved:
        """Solves with the stretches along these curves, or the design's own, to a relative error in J."""
        curves = curves or self.curves
        tolerance = tolerance or self.tolerance
        of_panels = self._tolerance_of_panels(tolerance)
        edges = self._edges_for(curves, tolerance)
        usual = (0.3 if self.region.rings else 0.18) * tolerance ** (-1 / 3)  # a boundary feels the series' ripples
        least = min(max(8 * ceil(usual) + 8, self.least_level(with_cells=False)), FINEST)
        level = self.conduction.level_for(tolerance / 10, least)

        def state_on(panelings: Sequence[Paneling]) -> State:
            return State(self._system([paneling.nodes for paneling in panelings], sizes, edges, tolerance), level)

        panelings = self._first_panelings(curves, self.sizes if sizes is None else sizes, of_panels, tolerance)
        of_spread = self.design.objective == "uniformity"
        of_modes = of_panels if self.is_built else tolerance
        return refinement.refined(state_on, panelings, self.region, of_spread, of_panels, of_modes)

    def _tolerance_of_panels(self, tolerance: float) -> float:
        channels = self.design.channels
        leeway = min(1 + sum(len(channel.network.graph.junctions) for channel in channels), _AT_JUNCTIONS)
        is_fitted = self.is_built or not all(channel.gamma for channel in channels)
        if tolerance >= ROUGH:
            return max(leeway, _FITTED_DRAFT if is_fitted and not self.is_built else 1) * tolerance
        return min((_FITTED if is_fitted else sqrt(leeway)) * tolerance, ROUGH)

    def _first_panelings(
        self, curves: Sequence[Curve], sizes: Reals, of_panels: float, tolerance: float
    ) -> list[Paneling]:
        make = _remembered_paneling if len(curves) > len(self.design.channels) else first_paneling
        panelings = [
            make(self.rectangle, curve, self.longest_panel(i, tolerance, size), of_panels)
            for i, (curve, size) in enumerate(zip(curves, sizes, strict=True))
        ]
        plate = self.design.plate
        if not (plate.is_rectangle or self.is_built):
            panelings = [finer_beside_edges(paneling, plate.sheet, plate.box, of_panels) for paneling in panelings]
        count = refinement.node_count(panelings)
        if count > _CROWDED * self.most_nodes and of_panels < ROUGH:
            return self._first_panelings(curves, sizes, min(20 * of_panels, ROUGH), tolerance)
        if count > self.most_nodes:
            template = (
                "the channels need {count} nodes or more, and the limit is {most}; "
                "use fewer branches, bends and corners, smooth noisy points, or model a part of the plate"
            )
            raise InputError(Fault(Message("many_nodes", template, count=count, most=self.most_nodes), "channels"))
        return panelings

    def measure(self, name: str, state: State, softness: float = 0.0) -> Measure:
        """An objective, or the "temperature" that `max_temperature` bounds. `softness`, in K, is for a maximum."""
        if name == "pressure_drop":
            return measures.pressure_drop(state)
        name, region = self._meaning(name)
        if name in measures.OF_THE_CELLS:
            return measures.of_the_cells(name, self.cells, state, softness)
        return measures.over_the_region(name, region, state, softness)

    def exact(self, name: str, state: State) -> float:
        """The value of `measure`, with peaks and cells looked at more closely, which takes some milliseconds."""
        name, region = self._meaning(name)
        if name == "peak":
            return extreme(state, region, 1)[0]
        if name in measures.OF_THE_CELLS:
            return measures.OF_THE_CELLS[name](self.cells, state.smoothed(self.cell_level(state)), 0.0).value
        return self.measure(name, state).value

    def cell_level(self, state: State) -> int:
        """The level of modes at which the cells' temperatures are reported."""
        return max(
            state.level, self.cells.level if self.tolerance >= ROUGH else max(_EXACT_CELL_LEVEL, 2 * self.cells.level)
        )

    def _meaning(self, name: str) -> tuple[str, Region]:
        if name == "temperature":
            return "hottest_cell" if self.design.cells else "peak", self.metal
        return name, self.region


def coolant_temperatures(design: Design) -> tuple[float, ...]:
    """The mean of each coolant's inlet and outlet temperatures, or just the inlet's where no property depends on it."""
    channels = design.channels
    if not any(channel.duct and isinstance(channel.duct.fluid, str) for channel in channels):
        return tuple(channel.coolant.inlet for channel in channels)
    conduction = conduction_of(design.plate, design.source, design.cells)
    guess = tuple(_mean_temperature(channel, conduction.power * channel.length / design.length) for channel in channels)
    return guess if len(channels) == 1 and not conduction.rectangle.h else _solved_temperatures(design, guess)


@lru_cache(maxsize=8)
def _solved_temperatures(design: Design, guess: tuple[float, ...]) -> tuple[float, ...]:
    """Where the heat has several ways out, a rough solve tells how much each coolant gets."""
    state = Problem(design, 10 * ROUGH, guess).resolve().state
    return tuple(_mean_temperature(c.channel, float(state.heat[c.nodes].sum())) for c in state.ducts.coolants.each)


def _mean_temperature(channel: Channel, heat: float) -> float:
    if isinstance(channel.coolant, RampCoolant):
        return (channel.coolant.Ta + channel.coolant.Tb) / 2
    rate = capacity_rate_of(channel) if isinstance(channel.coolant, FlowingCoolant) else None
    return channel.coolant.inlet + (heat / (2 * rate) if rate else 0.0)
