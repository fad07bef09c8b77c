"""Where a duct is not what its model takes it for."""

from collections.abc import Iterator
from math import ceil

import numpy as np
from scipy.spatial import KDTree

from heatgui.design import Channel, Design
from heatgui.geometry.arrays import Points, Reals, as_columns
from heatgui.messages import Message, Place

WIDEST_LINE = 0.1  # of the plate's shorter side
MOST_COVERED = 0.4  # of the plate's area, by ducts that are taken for lines
MOST_ANISOTROPY = 1.5  # between kx and ky, under a built duct
_NEAR_AN_END = 2.0  # widths from a port or a junction, within which a duct must meet an edge or another duct
_OVERLAP = 0.97  # of the distance at which walls touch
_MOST_SAMPLES = 1000  # on one stretch


def too_wide_for_a_line(channel: Channel, design: Design) -> Iterator[Message]:
    if not channel.duct or channel.duct.build:
        return
    sheet = design.plate.sheet
    covered = sum(other.width * other.length for other in design.channels) / sheet.area
    if channel.width > WIDEST_LINE * min(sheet.box.width, sheet.box.height) or covered > MOST_COVERED:
        template = (
            "the duct is too wide for a line model, which makes the plate warmer than it is; give it a build, or keep "
            "it under {widest:.0%} of the plate's shorter side, and all ducts under {covered:.0%} of its area."
        )
        yield Message("too_wide_for_a_line", template, widest=WIDEST_LINE, covered=MOST_COVERED)


def of_built_ducts(design: Design) -> Iterator[Message]:
    if not design.is_built:
        return
    low, high = sorted(design.plate.conductance)
    if high > MOST_ANISOTROPY * low:
        template = (
            "The section of a built duct is solved with the mean √(kx ky). Beside a duct that runs along the better "
            "conducting direction the plate is cooler than shown, and beside one across it warmer."
        )
        yield Message("anisotropic_section", template)
    z, halves, s, stretch = _samples(design)
    if not len(z):
        return
    depths = design.plate.sheet.nearest(z).depth
    if (depths < _OVERLAP * halves).any():
        template = (
            "A duct breaks through an edge at {place}, so it cannot be built, and the plate there is warmer than "
            "shown; move it away from the edge, or make it narrower."
        )
        yield Message("duct_breaks_edge", template, place=Place(complex(z[(depths / halves).argmin()])))
    i, j = KDTree(as_columns(z)).query_pairs(2 * halves.max(), output_type="ndarray").T
    touching = halves[i] + halves[j]
    is_other_pass = (stretch[i] != stretch[j]) | (abs(s[i] - s[j]) > 2 * touching)
    if (overlapping := is_other_pass & (abs(z[i] - z[j]) < _OVERLAP * touching)).any():
        template = (
            "Two ducts overlap at {place}, so they cannot be built, and the plate there is warmer than shown; "
            "move them apart, or make them narrower."
        )
        yield Message("ducts_overlap", template, place=Place(complex(z[i[overlapping][0]])))


def _samples(design: Design) -> tuple[Points, Reals, Reals, Reals]:
    """Points along the built ducts, away from their ends: each with its half width, arc length and stretch."""
    rows: list[tuple[Points, Reals, Reals, Reals]] = []
    for channel in design.channels:
        if not (channel.duct and channel.duct.build):
            continue
        margin = 0.0 if channel.closed else _NEAR_AN_END * channel.width
        for curve, size in zip(channel.network.curves, channel.sizes, strict=True):
            width = size + 2 * channel.duct.tube_wall
            count = min(max(ceil(3 * (curve.length - 2 * margin) / width), 0), _MOST_SAMPLES)
            s = np.linspace(margin, curve.length - margin, count)
            if channel.closed:  # its two ends are one place
                s = s[s < curve.length - 2 * width]
            t, lengths, _ = curve.table
            rows.append((curve(np.interp(s, lengths, t)), np.full(len(s), width / 2), s, np.full(len(s), len(rows))))
    z, halves, s, stretch = map(np.concatenate, zip(*rows, strict=True))
    return z, halves, s, stretch
