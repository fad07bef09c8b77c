"""The edges of a REGION, which a DXF holds as data of the ACIS modeller."""

from collections.abc import Iterator
from math import atan2, tau
from typing import Any

import numpy as np
from ezdxf.acis import api, entities
from ezdxf.math import Vec3

from heatgui.formats.drawings import sampling
from heatgui.geometry.arrays import Reals

_NO_SWEEP = 1e-9  # radians: an arc whose ends are this close is whole
_MOST_LINKS = 100_000  # in one list of the data, which damage could make endless


@entities.register
class _Ellipse(entities.Curve):
    """The curve of all circles and arcs, which ezdxf 1.4 does not know."""

    type = "ellipse-curve"

    def restore_data(self, loader: Any) -> None:
        self.centre = Vec3(loader.read_vec3())
        normal = Vec3(loader.read_vec3())
        self.major = Vec3(loader.read_vec3())
        self.minor = normal.normalize().cross(self.major) * loader.read_double()
        super().restore_data(loader)

    def evaluate(self, param: float) -> Vec3:
        return self.centre + self.major * np.cos(param) + self.minor * np.sin(param)

    def angle(self, point: Vec3) -> float:
        offset = point - self.centre
        return atan2(*(offset.dot(axis) / axis.magnitude_square for axis in (self.minor, self.major)))


def edges(region: Any) -> list[Reals]:
    """Each edge as points of shape (n, 3). There are none unless all are lines, arcs or pieces of ellipses."""
    try:
        return [_placed(_points(edge), body) for body in api.load_dxf(region) for edge in _edges_of(body)]
    except Exception:  # ezdxf reads only some versions of this data; the caller tells that the region was not read
        return []


def _edges_of(body: Any) -> Iterator[Any]:
    for lump in _linked(body.lump, "next_lump"):
        for shell in _linked(lump.shell, "next_shell"):
            for face in _linked(shell.face, "next_face"):
                for loop in _linked(face.loop, "next_loop"):
                    yield from (coedge.edge for coedge in _linked(loop.coedge, "next_coedge"))


def _linked(first: Any, link: str) -> Iterator[Any]:
    """The members of a linked list or ring."""
    member = first
    for _ in range(_MOST_LINKS):
        if member.is_none:
            return
        yield member
        if (member := getattr(member, link)) is first:
            return
    raise ValueError("the list does not end")


def _points(edge: Any) -> Reals:
    start, end = edge.start_vertex.point.location, edge.end_vertex.point.location
    curve = edge.curve
    if isinstance(curve, entities.StraightCurve):
        return np.array([start.xyz, end.xyz])
    if not isinstance(curve, _Ellipse):
        raise ValueError("the edge is a spline")
    is_against_its_curve = edge.sense
    first, last = map(curve.angle, (end, start) if is_against_its_curve else (start, end))
    sweep = (last - first) % tau
    stop = first + (sweep if sweep > _NO_SWEEP else tau)
    return sampling.sampled(lambda angles: np.array([curve.evaluate(t).xyz for t in angles]), first, stop)


def _placed(points: Reals, body: Any) -> Reals:
    if body.transform.is_none:
        return points
    matrix = np.array(list(body.transform.matrix.rows()))
    return points @ matrix[:3, :3] + matrix[3, :3]
