"""All the limits that geometry and flow alone decide."""

from collections.abc import Iterator

import numpy as np

from heatgui.design import Design
from heatgui.optimize.constraints.clearances import Clearances
from heatgui.optimize.constraints.margins import Margins
from heatgui.optimize.constraints.passes import pass_rows
from heatgui.optimize.constraints.probes import Probes
from heatgui.optimize.constraints.rows import Linearized, Rows, Total, worst_samples
from heatgui.optimize.pressure import PressureDrops
from heatgui.optimize.shape import Shape, Unknowns

# The bands of the limits that are no distances, as shares of each
_LENGTH_BAND = 2e-4
_PRESSURE_BAND = 5e-4
_BEND_BAND = 0.004

_PRESSURE_IN_HAND = 0.006  # the spline that is handed over loses up to 0.5 % more than the samples do
_FAR_UNDER = 0.8  # of the pressure limit: a step from there that ends over it is simply put back
_GENTLE_BEND = 0.35  # of the greatest curvature: one step seldom takes a bend from there to the limit
_SHORTEST_STRETCH = 0.75  # of the spacing: nearer junctions would be built as one


class Constraints(Margins):
    """Called with a shape, it gives that shape's rows."""

    def __init__(self, design: Design) -> None:
        super().__init__(design)
        self._most_pressure = design.limits.max_pressure_drop
        self._drops = PressureDrops(design)
        self._clearances = Clearances(design, self)

    def __call__(self, shape: Unknowns) -> Linearized:
        local = list(self._size_rows(shape))
        if not isinstance(shape, Shape):
            return Linearized(shape, list(self._pressure_totals(shape, 2 * _PRESSURE_BAND)), local)
        probes = Probes.of(shape)
        local += [
            *self._port_rows(shape),
            *self._stretch_rows(shape),
            self._bend_rows(shape),
            *self._clearances.rows(shape, probes),
            *pass_rows(shape, probes, self),
        ]
        return Linearized(shape, [self._length_total(shape), *self._pressure_totals(shape, _PRESSURE_IN_HAND)], local)

    def _length_total(self, shape: Shape) -> Total:
        band = _LENGTH_BAND * self.limits.length
        return Total("max_length", (self.limits.length - shape.length) / band - 1.1, shape.length_gradient / -band)

    def _pressure_totals(self, shape: Unknowns, in_hand: float) -> Iterator[Total]:
        if most := self._most_pressure:
            band = _PRESSURE_BAND * most
            for drop, gradient in self._drops(shape, negligible=_FAR_UNDER * most):
                # A drop goes as a power of the sizes, so its logarithm is the more nearly linear.
                slack = np.log((1 - in_hand) * most / drop) * most / band
                yield Total("max_pressure_drop", slack, gradient * (most / drop / -band))

    def _size_rows(self, shape: Unknowns) -> Iterator[Rows]:
        plan = shape.plan
        if count := len(plan.sized):
            entries = np.arange(-count, 0)[:, None]
            for key, sign, bound in zip(("min_width", "max_width"), (1, -1), plan.size_range, strict=True):
                slack = sign * np.log(shape.sizes[plan.sized] / bound) * (plan.size_unit / self.band)
                yield Rows(key, slack, entries, np.full((count, 1), sign / self.band))

    def _port_rows(self, shape: Shape) -> Iterator[Rows]:
        """A sliding port keeps the clearance from the corners at which its track ends."""
        plan, indexing = shape.plan, shape.indexing
        tracks = plan.tracks
        port = np.flatnonzero(plan.slides[plan.edge_ports] & ~tracks.is_endless)
        if not len(port):
            return
        end = (indexing.end_nodes == plan.edge_ports[port, None]).argmax(1)
        entries = indexing.entry_of_handle[indexing.end_handles[end, 0]] - len(shape)
        onward = (1 - 2 * (end % 2)) / self.band
        along = shape.seats.along[port]
        kept = np.minimum(self.limits.inset + self.band, tracks.lengths[port] / 2)
        slack = np.append(along - kept, tracks.lengths[port] - kept - along) / self.band
        yield Rows("edge_clearance", slack, np.tile(entries, 2)[:, None], np.append(onward, -onward)[:, None])

    def _stretch_rows(self, shape: Shape) -> Iterator[Rows]:
        """A stretch of a network does not shrink to nothing. A short one is about as long as its ends are apart."""
        plan, indexing, lengths = shape.plan, shape.indexing, shape.samples.lengths
        least = max(_SHORTEST_STRETCH * self.limits.pitch, self.span)
        short = np.flatnonzero(plan.is_junction[plan.nodes].any(1) & (lengths < least + 2 * self.longest_step))
        if not len(short):
            return
        chords = np.diff(shape.places[plan.nodes[short]])[:, 0]
        onward = chords / (np.maximum(abs(chords), self.band) * self.band)
        starts = indexing.starts[short].astype(float)
        columns = shape.pulls(starts, -onward), shape.pulls(starts + indexing.counts[short], onward)
        yield Rows("min_spacing", (abs(chords) - least) / self.band, *map(np.hstack, zip(*columns, strict=True)))

    def _bend_rows(self, shape: Shape) -> Rows:
        at = shape.samples
        bend = at.curvature * self.radius
        before, after = shape.indexing.sample_neighbours
        hidden = abs(bend[before] + bend[after] - 2 * bend) / 6  # a sharp peak rises above the samples on its sides
        slack = (1 - abs(bend) - hidden) / _BEND_BAND
        row = worst_samples(slack, (1 - _GENTLE_BEND) / _BEND_BAND)
        gradients = at.through_curvature(row, np.sign(bend[row]) * (self.radius / -_BEND_BAND))
        return Rows(self.radius_key, slack[row], *shape.pulls(at.t[row], None, *gradients))
