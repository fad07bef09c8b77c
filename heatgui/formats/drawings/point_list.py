"""Curves given as rows of coordinates: CSV, aerofoil .dat, SolidWorks .sldcrv, or a sheet of a workbook."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from heatgui.errors import InputError
from heatgui.formats import units
from heatgui.formats.drawings.stroke import Drawing, flat_axes, polygon
from heatgui.formats.files import Progress
from heatgui.formats.tables import blocks, damage, headers, sheet, workbook
from heatgui.formats.tables.block import Block
from heatgui.geometry.arrays import Points

_GROUPS = {"channel", "curve", "path", "contour", "loop", "group", "polyline", "line", "segment", "part", "layer"}


def read(content: bytes, progress: Progress) -> Drawing:
    if workbook.is_workbook(content):
        sheets = workbook.read(content)
        rows = sheet.from_cells(sheets[workbook.fullest_first(sheets)[0]], None, progress)
    else:
        rows = sheet.from_text(sheet.text_of(content), None, progress)
    found = blocks.main(blocks.find(rows))
    block = blocks.joined(found)
    if len(block.values) in (2, 3) and block.width > 5 and not block.header:  # a row of x, and a row of y
        damage.refuse_cells(block, list(range(1, block.width)))
        block, found = Block(block.values[:, block.numeric()].T), []
    axes, group = _columns(block)
    damage.refuse_ragged(block)
    damage.refuse_cells(block, axes)
    values = block.values[:, axes]
    for row in np.flatnonzero(np.isnan(values[:, :2]).sum(1) == 1)[:1]:
        raise InputError(f"has only one coordinate in {block.place(row)}; complete that point, or remove it")
    given = ~np.isnan(values[:, 0])  # a row of NaN parts two curves
    if not given.any():
        raise InputError("has no points; each line needs an x and a y")
    (x, y), notes = flat_axes(np.nan_to_num(values[given])) if len(axes) == 3 else ([0, 1], [])
    z, unit = values[:, x] + 1j * values[:, y], _unit(block, axes)
    if unit in units.RARE_METRES:
        z, unit = z * (units.metres(unit) * 1e3), "mm"
    hard = {*block.rows.searchsorted([part.rows[0] for part in found]), *np.flatnonzero(np.diff(given)) + 1}
    if group is not None:
        names = np.array([block.cell(row, group) for row in range(len(z))])
        hard |= {*np.flatnonzero((names[1:] != names[:-1]) & (names[1:] != "")) + 1}
    parts = [z[a:b] for a, b in pairwise(sorted({0, len(z), *hard, *_jumps(z, block)})) if given[a]]
    if len(parts[0]) == 1 or (len(parts) == 2 and parts[0][0] == complex(len(parts[0]) - 1, len(parts[1]))):
        parts[0] = parts[0][1:]  # an aerofoil's numbers of points above and below
    strokes = [polygon(_closed_if_meant(part)) for part in parts if len(part) > 1]
    return Drawing(strokes, unit, tuple(filter(None, (*notes, rows.dialect.note))), sampled=True)


def _columns(block: Block) -> tuple[list[int], int | None]:
    """The columns of the coordinates, and any that tells the curves apart."""
    numeric, names = block.numeric(), block.names
    group = next(
        (i for i, name in enumerate(names) if _GROUPS & set(headers.words(name)[:1]) and not headers.axis(name)), None
    )
    if len(named := headers.axes(block.header)) > 1:
        axes = [i for i in named.values() if i in numeric]
        if len(axes) > 1:
            return axes, group
        raise InputError("has no numbers in its column of x or y; export it again")
    axes = [i for i in numeric if i != group and not headers.is_counter(names[i])]
    if len(axes) > 3 and np.ptp(block.values[:, axes[0]]) < len(block.values) / 2:  # Ansys: group, point, x, y, z
        first, second = block.values[:, axes[:2]].T
        if (first == np.rint(first)).all() and headers.counts_rows(second[first == first[0]]):
            group, axes = axes[0], axes[2:]
    first = block.values[:, axes[0]] if axes else np.zeros(1)
    flat = len(axes) == 3 and (np.ptp(block.values[:, axes], axis=0) == 0).any()
    if len(axes) > 2 and not flat and (np.diff(first) == 1).all() and first[0] in (0, 1):
        axes = axes[1:]
    if len(axes) < 2:
        raise InputError("has fewer than two columns of numbers; each line needs an x and a y")
    if len(axes) > 3:
        raise InputError(
            f"has {len(axes)} columns of numbers, and no header; name the coordinates x and y, or is it a map?"
        )
    return axes, group


def _unit(block: Block, axes: list[int]) -> str | None:
    found = [next(filter(None, map(units.length_unit, block.labels(i))), None) for i in axes[:2]]
    if all(found) and found[0] != found[1]:
        raise InputError(f"has x in {found[0]} and y in {found[1]}; give both in one unit")
    return next(filter(None, [*found, *map(units.length_unit, block.above[::-1])]), None)


def _jumps(z: Points, block: Block) -> Iterator[int]:
    """The empty lines at which a new curve begins: after a loop, or where the points jump."""
    gaps, steps, start = block.gaps.tolist(), abs(np.diff(z)), 0
    if len(gaps) > len(z) / 2:  # the file is double-spaced
        return
    for gap, following in pairwise([*gaps, len(z)]):
        near = np.delete(steps[max(gap - 4, 0) : gap + 3], min(gap - 1, 3))
        looped = (gap - start > 3 and z[gap - 1] == z[start]) or z[gap] == z[start]
        alone = gap == 1 and len(gaps) == 2 and z[0] == complex(following - 1, len(z) - following)
        if looped or alone or (min(gap - start, following - gap) > 1 and steps[gap - 1] > 2.5 * near.max()):
            start = gap
            yield gap


def _closed_if_meant(z: Points) -> Points:
    """Points that come round to within a step of the first are a loop whose first point is not repeated."""
    steps = abs(np.diff(z))
    gap = z[0] - z[-1]
    if len(z) < 8 or not 0 < abs(gap) <= 1.5 * max(steps[0], steps[-1]):
        return z
    # The two ends of a U-turn are close as well, but there the curve would have to turn back on itself.
    turn = abs(np.angle(gap * (z[-1] - z[-2]).conjugate())) + abs(np.angle((z[1] - z[0]) * gap.conjugate()))
    return np.append(z, z[0]) if turn < 0.6 * np.pi or abs(gap) < 0.01 * np.ptp(z.real) else z
