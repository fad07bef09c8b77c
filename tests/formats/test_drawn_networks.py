"""Lines that meet become one channel, and each export opens again as the same one."""

from dataclasses import replace

import numpy as np
import pytest

from heatgui.errors import InputError
from heatgui.formats import drawings
from heatgui.formats.drawings import placing, summary
from heatgui.formats.exports import export
from heatgui.messages import kind_of
from tests.formats.drawn import CHANNELS, HOLES, ROUND, ROUNDED, design_of, page

RUNGS = "M60 40V160M120 160V40M180 40V160"
LADDERS = {
    "whole headers": f"M0 40H240V160H0{RUNGS}",
    "piece by piece": "".join(f"M{x} 40h60M{x} 160h60" for x in (0, 60, 120, 180)) + f"M240 40V160{RUNGS}",
    "rungs that miss": "M0 40H240V160H0M60 40.2V159.9M120 160.3V39.8M180 40V160",
    "a path for each rung": "".join(f"M0 40H{x}V160H0" for x in (240, 60, 120, 180)),
    "a ring with two stubs": "M0 40H60M60 160H0M60 40H240V160H60zM120 160V40M180 40V160",
}


def load(path, design, **changes):
    drawing = drawings.read(path)
    return placing.place(drawing, design, replace(placing.suggest(drawing, design), **changes))


def stretches(channel):
    """The ends, the length and the size of each stretch, in mm and in an order that depends on nothing else."""
    found = []
    for curve, size in zip(channel.network.curves, channel.sizes, strict=True):
        ends = np.sort_complex(np.round(curve.ends * 1e3, 2))
        found.append([*ends.real, *ends.imag, curve.length * 1e3, size * 1e3])
    return np.array(sorted(found))


@pytest.mark.parametrize("name", LADDERS)
def test_a_ladder_is_one_channel_however_it_is_drawn(write, pouch, name):
    path = write(page(f'<path d="{LADDERS[name]}"/>'), "a.svg")
    (found,) = summary.channels(drawings.read(path))["channels"]
    assert (found["length"], found["junctions"], found["ports"]) == (pytest.approx(960), 6, 2)
    (channel,) = load(path, pouch).design.channels
    assert (len(channel.network.stretches), channel.length) == (10, pytest.approx(0.96))
    assert channel.points[0] == pytest.approx((0, 0.16))


def test_a_point_list_with_named_lines_that_meet_is_one_channel(write, pouch):
    rows = "a,0,40\na,240,40\na,240,160\na,0,160\nb,100,40\nb,100,160\nc,270,0\nc,270,200\n"
    network, single = load(write("line,x (mm),y (mm)\n" + rows), pouch).design.channels
    assert (len(network.branches), network.length, single.length) == (1, pytest.approx(0.72), pytest.approx(0.2))


def test_a_branch_meets_an_arc_on_the_arc(write, pouch):
    path = write(page('<path d="M0 150H150a50 50 0 0 0 0-100H0M180 140L100 50"/>'), "a.svg")
    (channel,) = load(path, pouch).design.channels
    assert channel.fillet == 0.05
    assert channel.length == pytest.approx(0.3 + 0.05 * np.pi + np.hypot(0.08, 0.09), rel=1e-6)


def test_lines_of_one_network_are_joined_where_they_cross(write, pouch):
    design, notes = load(write(page(f'<path d="M0 40H240V160H0{RUNGS}M60 100H240"/>'), "a.svg"), pouch)
    assert len(design.channels[0].network.graph.junctions) == 10
    assert "crossings_joined" in map(kind_of, notes)


@pytest.mark.parametrize(
    ("lines", "kind", "place"),
    [("M0 40H300M100 0V200", "channels_cross", 0.1 + 0.16j), ("M0 40H300M100 40V120", "dead_end", 0.1 + 0.08j)],
)
def test_a_faulty_network_is_named_and_marked(write, pouch, lines, kind, place):
    with pytest.raises(InputError) as raised:
        load(write(page(f'<path d="{lines}"/>'), "a.svg"), pouch)
    assert [(kind_of(fault.message), fault.place) for fault in raised.value.faults] == [(kind, pytest.approx(place))]


def test_the_inlet_can_be_chosen(write, pouch):
    path = write(page('<path d="M0 100H300M100 100L200 0"/>'), "a.svg")
    inlets = [
        load(path, pouch, **choice).design.channels[0].points[0]
        for choice in ({"reverse": True}, {"inlet": 200 + 200j})
    ]
    assert np.array(inlets) == pytest.approx(np.array([(0.3, 0.1), (0.2, 0.2)]))


def test_branches_are_given_a_duct_if_there_is_none(write, pouch):
    design, notes = load(write(page(f'<path d="{LADDERS["whole headers"]}"/>'), "a.svg"), pouch.replace(channels=()))
    assert design.channels[0].duct and "duct_assumed" in map(kind_of, notes)


@pytest.mark.parametrize("extension", ["dxf", "svg", "csv"])
@pytest.mark.parametrize("name", CHANNELS)
def test_an_export_opens_in_another_design_as_the_same_network(name, extension, tmp_path):
    (old,) = (design := design_of(name)).channels
    export(design, path := tmp_path / f"a.{extension}")
    is_told_the_ports = extension != "csv" or old.ports != "face"
    (new,) = load(path, design_of("wave") if is_told_the_ports else design).design.channels
    assert (new.points[0], new.ports, new.closed) == (pytest.approx(old.points[0], abs=1e-9), old.ports, old.closed)
    assert stretches(new) == pytest.approx(stretches(old), abs=0.02)
    assert new.fillet == old.fillet


@pytest.mark.parametrize("extension", ["dxf", "svg"])
def test_a_drawing_opens_again_with_all_its_areas(extension, tmp_path):
    cells = [
        {"name": 'Zelle "ä" <1>', "centre": (0.1, 0.065), "diameter": 0.021, "power": 3.5, "resistance": 0.2},
        {"name": "=B", "x": (0.15, 0.25), "y": (0.05, 0.15), "power": 12},
    ]
    design = design_of("fillets", ROUND, outline=ROUNDED, holes=HOLES).replace(
        cells=cells,
        limits={"keep_out": [{"centre": (0.2, 0.065), "diameter": 0.01}]},
        target={"region": {"x": (0, 0.3), "y": (0, 0.2)}},
    )
    export(design, path := tmp_path / f"a.{extension}")
    again = load(path, design_of("wave")).design
    assert (again.cells, again.plate.holes) == (design.cells, design.plate.holes)
    assert (again.limits, again.target) == (design.limits, design.target)
    assert again.plate.sheet.area == pytest.approx(design.plate.sheet.area, rel=1e-9)
    assert len(again.plate.outline.polygon) == len(ROUNDED["polygon"])
