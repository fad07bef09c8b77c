"""The ends of an imported channel, brought to the edges of the plate."""

from dataclasses import replace

import numpy as np

from heatgui.formats.drawings.stroke import Stroke
from heatgui.geometry.arrays import dot
from heatgui.geometry.box import INWARD, Box

NEAR = 0.1  # of the plate's size: an end this close to an edge is meant to be on it
_AS_GOOD_AS_ON = 1e-4


def carried(stroke: Stroke, box: Box, reach: float) -> Stroke:
    """With each end that is within `reach` of an edge run on to it, and each that sticks out cut off there."""
    return _end_carried(_end_carried(stroke, box, reach).reversed(), box, reach).reversed()


def _end_carried(stroke: Stroke, box: Box, reach: float) -> Stroke:
    z, joints = stroke.points, stroke.joints
    depths = box.depths(z)
    depth, slack = depths.min(0), _AS_GOOD_AS_ON * box.size
    if abs(depth[-1]) <= slack:
        return replace(stroke, points=np.append(z[:-1], box.onto_edge(z[-1])))
    if depth[-1] < 0:
        inside = np.flatnonzero(depth > slack)
        if not len(inside):  # one straight line, from outside to outside
            middle = (z[-2] + z[-1]) / 2
            if box.depths(middle).min() <= slack:
                return stroke
            return _end_carried(
                replace(stroke, points=np.insert(z, -1, middle), joints=np.insert(joints, -1, False)), box, reach
            )
        last = inside[-1]
        here, there = depths[:, last], depths[:, last + 1]
        share = min((here / np.maximum(here - there, 1e-300)).min(), 1)
        end = box.onto_edge(z[last] + share * (z[last + 1] - z[last]))
        return replace(stroke, points=np.append(z[: last + 1], end), joints=np.append(joints[: last + 1], True))
    if depth[-1] > reach:
        return stroke
    heading = (z[-1] - z[-2]) / abs(z[-1] - z[-2])
    if not joints[-2]:  # a chord lags the tangent by half its turn
        heading *= np.exp(1j * np.angle(heading / (z[-2] - z[-3])) * abs(z[-1] - z[-2]) / abs(z[-1] - z[-3]))
    ahead = (depths[:, -1] / np.maximum(-dot(np.array(INWARD), np.array(heading)), 1e-12)).min()
    end = box.onto_edge(z[-1] + ahead * heading if ahead < 3 * depth[-1] or ahead < reach / 2 else z[-1])
    if joints[-2] and abs(np.angle((end - z[-1]) / heading)) < 1e-6:  # a straight line is just made longer
        return replace(stroke, points=np.append(z[:-1], end))
    return replace(stroke, points=np.append(z, end), joints=np.append(joints, True))
