"""Plates of format 2, and their values from an independent finite-element solver."""

import json

from heatgui import load
from tests.designs import CASES

REFERENCES = json.loads((CASES / "plates" / "values.json").read_text())


def plate(name):
    return load(CASES / "plates" / f"{name}.json")


def probes(solution, reference):
    return solution.probe([complex(*at) for at in reference["probe_at"]])


def with_channel(design, **changes):
    return design.replace(channels=[design.channels[0].replace(**changes)])


def with_duct(design, **changes):
    return with_channel(design, duct=design.channels[0].duct.replace(**changes))
