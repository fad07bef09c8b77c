"""Built plates of many kinds, whose solutions in three dimensions are kept in cases/solid-values.json."""

import json

import numpy as np

from heatgui import Design
from tests.designs import CASES

VALUES = CASES / "solid-values.json"
MM = 1e-3


def millimetres(*values):
    return (MM * np.array(values)).tolist()


def passes(width, first, pitch, count, margin):
    """A serpentine from the left edge of a plate of this width, in millimetres."""
    x = np.resize([margin, width - margin, width - margin, margin], 2 * count)
    x[0], x[-1] = 0, width * (count % 2)
    return millimetres(*zip(x, np.repeat(first + pitch * np.arange(count), 2), strict=True))


def cell(x, y, power):
    return {"x": millimetres(*x), "y": millimetres(*y), "power": power}


def built(size, k, thickness, points, fillet, gamma, duct, flux=0, cells=(), plate=None, branches=()):
    """Lengths are in millimetres, but for `points`, `plate` and `branches`."""
    lengths = {
        key: MM * value for key, value in duct.items() if key in ("width", "height", "diameter", "cover", "wall")
    }
    channel = {"points": points, "shape": "polyline", "fillet": MM * fillet, "gamma": gamma, "coolant": {"u0": 20}}
    channel["duct"] = duct | lengths | {"flow_rate": 1e-5, "minor_losses": False}
    channel["branches"] = [{"points": line, "shape": "polyline"} for line in branches]
    extent = {"x": millimetres(0, size[0]), "y": millimetres(0, size[1]), "k": k, "thickness": MM * thickness}
    return Design(plate=extent | (plate or {}), source={"formula": flux}, cells=cells, channels=[channel])


def milled(width, height, **more):
    return {"build": "milled", "width": width, "height": height} | more


def stamped(width, height, **more):
    return {"build": "stamped", "width": width, "height": height} | more


def tube(diameter, wall, **more):
    return {"build": "tube", "diameter": diameter, "wall": wall} | more


NOTCHED = {
    "outline": {"polygon": millimetres((0, 0), (150, 0), (150, 70), (125, 70), (125, 100), (0, 100))},
    "holes": [{"centre": millimetres(60, 42), "diameter": 0.014}],
}
LADDER = [millimetres((20, 14), (20, 76), (130, 76)), millimetres((20, 45), (130, 45))]
HEADER = millimetres((0, 14), (130, 14), (130, 76), (150, 76))

PLATES = {
    "milled copper": built(
        (120, 70), 390, 6, passes(120, 15, 40, 2, 20), 18, 200, milled(8, 3), 0, [cell((20, 60), (20, 50), 300)]
    ),
    "milled steel": built((120, 80), 16, 5, passes(120, 14, 26, 3, 14), 12, 60, milled(10, 2.5), 8000),
    "milled, thin cover": built(
        (120, 70),
        167,
        6,
        passes(120, 20, 30, 2, 18),
        14,
        120,
        milled(14, 4, cover=0.6),
        2000,
        [cell((30, 55), (8, 33), 120)],
    ),
    "milled, narrow lands": built(
        (90, 50), 167, 6, passes(90, 6.25, 12.5, 4, 8), 6.2, 150, milled(10, 3), 20000, [cell((30, 60), (10, 35), 100)]
    ),
    "milled, narrow duct": built((200, 120), 200, 3, passes(200, 25, 35, 3, 20), 15, 30, milled(3, 1.5), 4000),
    "milled ladder": built((150, 90), 167, 6, HEADER, 0, 80, milled(8, 3), 10000, branches=LADDER),
    "stamped steel": built((150, 90), 16, 1.6, passes(150, 15, 30, 3, 16), 14, 50, stamped(14, 2.5), 4000),
    "stamped, wide": built((180, 100), 160, 2, passes(180, 26, 48, 2, 26), 23, 120, stamped(30, 3), 6000),
    "stamped, with a notch and a hole": built(
        (150, 100),
        160,
        2.4,
        passes(120, 20, 45, 2, 15),
        20,
        45,
        stamped(12, 3),
        5000,
        [cell((70, 110), (75, 95), 20)],
        NOTCHED,
    ),
    "stamped ladder": built((150, 90), 160, 2, HEADER, 0, 70, stamped(12, 2.5), 6000, branches=LADDER),
    "pressed copper tube": built(
        (120, 80), 167, 10, passes(120, 20, 40, 2, 22), 19, 100, tube(6, 1), 5000, [cell((30, 70), (25, 55), 100)]
    ),
    "glued steel tube, standing out": built(
        (120, 80), 200, 4, passes(120, 20, 40, 2, 22), 19, 60, tube(6, 0.8, cover=1.2, wall_k=16, joint="glued"), 5000
    ),
    "soldered tube in steel": built(
        (120, 80), 16, 6, passes(120, 20, 40, 2, 22), 19, 150, tube(7, 1, cover=2, joint="soldered"), 6000
    ),
}

# These were not looked at while the ribbons were developed.
UNSEEN = {
    "milled brass": built(
        (140, 90),
        110,
        7,
        passes(140, 17, 28, 3, 18),
        12,
        90,
        milled(9, 3.5, cover=1.5),
        7000,
        [cell((80, 120), (30, 70), 60)],
    ),
    "milled, deep and narrow": built(
        (110, 70),
        200,
        12,
        passes(110, 12, 23, 3, 14),
        10,
        160,
        milled(4, 8),
        0,
        [cell((15, 50), (15, 55), 250), cell((70, 95), (10, 35), 90)],
    ),
    "drilled and bent": built(
        (130, 80), 167, 12, passes(130, 22, 36, 2, 20), 16, 220, {"build": "milled", "diameter": 7}, 15000
    ),
    "stamped copper": built(
        (160, 100), 390, 1.6, passes(160, 18, 32, 3, 20), 15, 75, stamped(16, 2), 5000, [cell((40, 90), (40, 80), 30)]
    ),
    "stamped, thick lid": built(
        (170, 100), 160, 3.8, passes(170, 25, 50, 2, 28), 22, 40, stamped(22, 4, cover=3), 3500
    ),
    "tube pressed into a thin plate": built(
        (150, 90),
        229,
        5,
        passes(150, 22, 46, 2, 24),
        20,
        45,
        tube(5, 0.7, cover=1.2),
        3000,
        [cell((20, 60), (50, 85), 25)],
    ),
}


def references():
    return json.loads(VALUES.read_text())


def errors(solution, reference):
    """Each is a share of the reference's rise over the coolant, or of its standard deviation."""
    cells = [
        (cell.temperature - 20) / (right - 20) - 1
        for cell, right in zip(solution.cells, reference["cells"], strict=True)
    ]
    return {
        "mean": (solution.mean - 20) / (reference["mean"] - 20) - 1,
        "max": (solution.max - 20) / (reference["max"] - 20) - 1,
        "min": (solution.min - reference["min"]) / (reference["max"] - 20),
        "std": solution.std / reference["std"] - 1,
        "cell": max(cells, key=abs, default=0.0),
    }
