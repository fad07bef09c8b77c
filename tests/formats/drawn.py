"""Drawings and designs that the tests of imports and exports share."""

import numpy as np

from heatgui.design import Design


def page(body):
    """An SVG in mm, on a page of 300 × 200."""
    return f'<svg width="300mm" height="200mm" viewBox="0 0 300 200">{body}</svg>'


def polyline(*points, **more):
    """The fields of a line through points in mm."""
    return {"points": [(x / 1e3, y / 1e3) for x, y in points], "shape": "polyline"} | more


def smooth(*points, **more):
    return polyline(*points, **more) | {"shape": "smooth"}


FLAT = {"width": 0.008, "height": 0.002, "flow_rate": 1e-5}
ROUND = {"diameter": 0.004, "flow_rate": 1e-5}
WAVE = [(x, 100 + 40 * np.sin(x / 25)) for x in np.linspace(0, 300, 19)]
ROUNDED = {
    "polygon": [
        (0, 0), (0.28, 0, np.tan(np.pi / 8)), (0.3, 0.02), (0.3, 0.2), (0.16, 0.2, -1), (0.14, 0.2), (0, 0.2),
    ]
}  # fmt: skip
HOLES = [{"centre": (0.288, 0.05), "diameter": 0.006}, {"x": (0.004, 0.012), "y": (0.05, 0.06)}]

CHANNELS = {
    "corners": polyline((0, 30), (250, 30), (250, 100), (50, 100), (80, 170), (300, 170)),
    "fillets": polyline((0, 30), (250, 30), (250, 100), (50, 100), (50, 170), (300, 170), fillet=0.012),
    "wave": smooth(*WAVE),
    "loop": smooth((50, 50), (250, 60), (200, 150), (100, 120), closed=True),
    "face": polyline((30, 20), (250, 20), (250, 100), (50, 100), fillet=0.02, ports="face"),
    "ladder": polyline((0, 20), (270, 20), (270, 170), (0, 170), fillet=0.015)
    | {"branches": [polyline((x, 170), (x, 20), size=size) for x, size in ((50, 0.5), (120, 1), (190, 1.25))]},
    "tree": smooth((0, 100), (60, 100), (130, 150), (300, 160))
    | {
        "branches": [
            smooth((300, 90), (220, 80), (150, 40), size=0.5),
            smooth((60, 100), (100, 55), (150, 40), (300, 30), size=0.75),
        ]
    },
    "grid": polyline((0, 100), (300, 100))
    | {
        "branches": [
            polyline((40, 100), (40, 160), (260, 160), (260, 100)),
            polyline((40, 100), (40, 40), (260, 40), (260, 100)),
            polyline((150, 40), (150, 100)),
            polyline((150, 160), (150, 100)),
        ]
    },
}


def design_of(name, duct=FLAT, thickness=0.008, **plate):
    """A design with one of the CHANNELS. A branch's `size` is a share of the duct's."""
    key = "width" if "width" in duct else "diameter"
    channel = CHANNELS[name] | {"duct": duct, "coolant": {"inlet": 20}}
    channel["branches"] = [
        {k: v for k, v in branch.items() if k != "size"} | {key: branch.get("size", 1) * duct[key]}
        for branch in channel.get("branches", [])
    ]
    plate = {"x": (0, 0.3), "y": (0, 0.2), "k": 200, "thickness": thickness} | plate
    return Design(plate=plate, source={"formula": "2000"}, channels=[channel])
