"""Points in space, laid into the plane in which they lie."""

import numpy as np

from heatgui.errors import InputError
from heatgui.formats.refusals import refused
from heatgui.geometry.arrays import Reals
from heatgui.messages import Message

_FLAT = 3e-3  # of the points' extent: how far off a plane they may be and still lie on it
_STRAIGHT = 1e-4  # likewise, off a line


def flattened(points: Reals) -> tuple[Reals, str]:
    """Gives points with two or three coordinates as (n, 2), and a note if they were projected."""
    if len(points) < 3:
        template = "has fewer than 3 points with both coordinates and a value; export a whole surface"
        raise refused("few_points", template)
    centred = points - points.mean(0)
    directions = np.linalg.eigh(centred.T @ centred)[1].T[::-1]
    spans = np.ptp(centred @ directions.T, axis=0)
    if spans[1] <= _STRAIGHT * spans[0]:
        raise refused("points_on_a_line", "has all its points on one line; a map needs points all over the plate")
    if points.shape[1] == 2:
        return points, ""
    sides = np.ptp(points, axis=0)
    if sides.min() <= _FLAT * np.median(sides):
        return np.delete(points, sides.argmin(), axis=1), ""
    if spans[2] > _FLAT * spans[0]:
        template = (
            "has points that lie on no plane: they fill {x:.3g} × {y:.3g} × {z:.3g} in x, y and z; "
            "export one face or a cut plane, or choose the two columns that are x and y"
        )
        raise refused("points_in_space", template, x=sides[0], y=sides[1], z=sides[2])
    flat = centred @ _axes_across(directions[2]).T
    return flat - flat.min(0), Message("plane_tilted", "The points lie on a tilted plane, and were laid flat.")


def lie_in_a_plane(points: Reals) -> bool:
    try:
        flattened(points[np.isfinite(points).all(1)])
    except InputError:
        return False
    return True


def _axes_across(normal: Reals) -> Reals:
    """Gives the two unit vectors in a plane that are most like the file's own axes."""
    across, up = np.delete(np.eye(3), abs(normal).argmax(), axis=0)
    across -= (across @ normal) * normal
    across /= np.linalg.norm(across)
    side = np.cross(normal, across)
    return np.array([across, side * np.sign(side @ up)])
