"""Seeded random designs, for property tests and surveys: plates, sources, ports, coolants and limits."""

import numpy as np

from heatgui.design import Design
from heatgui.errors import InputError
from heatgui.geometry.arrays import as_pairs
from heatgui.geometry.box import INWARD, Box


def random_design(seed, limits=False):
    rng = np.random.default_rng(seed)
    while True:
        try:
            return Design.from_data(_project(rng, limits))
        except InputError:  # the sketch crossed itself or left the plate
            continue


def log_uniform(rng, low, high):
    return float(np.exp(rng.uniform(np.log(low), np.log(high))))


def _inside(rng, box, margin=0.15):
    x, y = rng.uniform(margin, 1 - margin, 2)
    return complex(box.x0 + x * box.width, box.y0 + y * box.height)


def _polygon(rng, centre, radius):
    count = rng.integers(3, 8)
    angles = 2 * np.pi * (np.arange(count) + rng.uniform(0, 0.6, count)) / count
    return centre + radius * rng.uniform(0.6, 1, count) * np.exp(1j * angles)


def _project(rng, limits):
    size, aspect = log_uniform(rng, 0.05, 2), log_uniform(rng, 0.3, 3)
    x0, y0 = rng.uniform(-size, size, 2)
    box = Box(x0, x0 + size * aspect**0.5, y0, y0 + size / aspect**0.5)
    k, thickness = log_uniform(rng, 2, 400), log_uniform(rng, 5e-4, 5e-3)
    K = k * thickness
    plate = {"x": box[:2], "y": box[2:], "k": k, "thickness": thickness}
    if rng.random() < 0.25:
        plate["k"] = [k, k * log_uniform(rng, 0.1, 10)]
    if rng.random() < 0.25:
        plate["face_loss"] = {"h": log_uniform(rng, 0.5, 50) * K / box.area, "ambient": 22}
    count = 1 + (rng.random() < 0.2)
    project = {
        "plate": plate,
        "source": _source(rng, box, 100 * K),
        "target": {"temperature": rng.uniform(15, 30)},
        "channels": [_channel(rng, box, K) for _ in range(count)],
        "objective": str(rng.choice(["target", "peak", "mean", "uniformity"])),
    }
    if rng.random() < 0.3:
        project["target"]["region"] = {"polygon": as_pairs(_polygon(rng, _inside(rng, box), 0.4 * size))}
    if limits:
        project["limits"] = _limits(rng, box, count)
    return project


def _source(rng, box, power):
    place, kind = _inside(rng, box), rng.integers(4)
    if kind == 0:
        bump = f"exp(-((x - {place.real})^2 + (y - {place.imag})^2) / {0.03 * box.area})"
        return {"formula": f"1 + 6*{bump}", "total_power": power}
    if kind == 1:
        return {"values": rng.random(rng.integers(1, 9, 2)) ** 2, "total_power": power}
    if kind == 2:
        return {"spots": [{"x": place.real, "y": place.imag, "sigma": 0.1 * box.size, "power": power}]}
    patch = {"x": (box.x0, place.real), "y": (place.imag, box.y1), "power": power / 2}
    return {"formula": "1", "total_power": power / 2, "patches": [patch]}


def _channel(rng, box, K):
    rate = K * log_uniform(rng, 5, 200)
    coolants = [{"u0": 20}, {"Ta": 18, "Tb": 24}, {"inlet": 20, "capacity_rate": rate}]
    channel = {
        "gamma": log_uniform(rng, 1, 300) * K / box.size,
        "coolant": coolants[rng.integers(3)],
        "shape": str(rng.choice(["smooth", "polyline"], p=[0.7, 0.3])),
        "ports": str(rng.choice(["sliding", "fixed"])),
    }
    if rng.random() < 0.25:
        points = _polygon(rng, _inside(rng, box, 0.35), 0.3 * min(box.width, box.height))
        return channel | {"points": as_pairs(points), "closed": True}
    edges = rng.integers(4, size=2)
    inlet, outlet = (box.onto_edge(_inside(rng, box), edge) for edge in edges)
    between = [_inside(rng, box) for _ in range(rng.integers(edges[0] == edges[1], 4))]
    if rng.random() < 0.5:
        between = [inlet + 0.12 * box.size * INWARD[edges[0]], *between]
    return channel | {"points": as_pairs(np.array([inlet, *between, outlet]))}


def _limits(rng, box, channels):
    size = box.size
    limits = {
        "max_length": channels * size * rng.uniform(2.2, 6),
        "min_bend_radius": size * rng.uniform(0.02, 0.07),
        "min_spacing": size * rng.uniform(0.03, 0.12),
        "edge_clearance": size * rng.uniform(0.01, 0.05),
    }
    limits = {name: value for name, value in limits.items() if name == "max_length" or rng.random() < 0.85}
    holes = [as_pairs(_polygon(rng, _inside(rng, box, 0.25), 0.08 * size)) for _ in range(rng.integers(3))]
    return limits | {"keep_out": holes}
