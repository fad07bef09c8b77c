from functools import cache
from itertools import product

import numpy as np
import pytest
import shapely
from pytest import approx

from heatgui import Design, InputError, check_limits, load
from heatgui.geometry import contact
from heatgui.geometry.templates import KINDS, SIDES, Port, Room, Template
from heatgui.messages import kind_of
from heatgui.optimize.starts import along, branch_count, ports_of, room_of
from tests.designs import changed

MARGIN = 0.012
BERTH = 0.008
GAP = 0.016
BOLTS = [(0.015, 0.015), (0.285, 0.015), (0.015, 0.185), (0.285, 0.185), (0.1, 0.075), (0.2, 0.13)]
PLATES = {
    "rectangle": {"x": [0, 0.3], "y": [0, 0.2]},
    "bolts": {"x": [0, 0.3], "y": [0, 0.2], "holes": [{"centre": at, "diameter": 0.01} for at in BOLTS]},
    "L": {"outline": {"polygon": [[0, 0], [0.3, 0], [0.3, 0.1], [0.14, 0.1], [0.14, 0.22], [0, 0.22]]}},
    "ring": {"outline": {"centre": [0.1, 0.1], "diameter": 0.2}, "holes": [{"centre": [0.1, 0.1], "diameter": 0.04}]},
}


@cache
def design_on(name):
    like = {"points": [[0.05, 0.05], [0.06, 0.05]], "ports": "face", "coolant": {"inlet": 20}}
    duct = {"diameter": 0.003, "flow_rate": 1e-5}
    plate = PLATES[name] | {"k": 100}
    return Design.from_data({"plate": plate, "source": {"formula": "1"}, "channels": [like | {"duct": duct}]})


def room_on(name, *obstacles):
    return Room(design_on(name).plate.sheet.polygon, MARGIN, GAP, obstacles, BERTH)


def laid(name, route, ports="fixed"):
    """The channel of a design that has passed every check."""
    design = design_on(name)
    channel = along(design.channels[0], route, 0.006).replace(ports=ports)
    return design.replace(channels=[channel]).channels[0]


def lines_of(channel):
    return shapely.multilinestrings([line.linestring for line in channel.network.lines])


@pytest.mark.parametrize(("name", "kind"), list(product(PLATES, KINDS)))
def test_every_template_fits_every_plate(name, kind):
    room = room_on(name)
    channel = laid(name, Template(kind, KINDS[kind].usual).route(room))
    assert channel.closed == KINDS[kind].closed
    assert (branch_count(channel) > 1) == KINDS[kind].branched
    for hole in room.metal.interiors:
        assert lines_of(channel).distance(hole) > 0.9 * BERTH


@pytest.mark.parametrize("name", PLATES)
@pytest.mark.parametrize(("kind", "count"), [("Serpentine", 6), ("Double spiral", 2), ("U ladder", 7)])
def test_templates_fill_the_true_outline(name, kind, count):
    room = room_on(name)
    channel = laid(name, Template(kind, count).route(room))
    reach = MARGIN + 0.2 / 6  # and a pass's strip
    assert room.metal.difference(lines_of(channel).buffer(reach)).area < 0.01 * room.metal.area


@pytest.mark.parametrize("kind", [name for name, kind in KINDS.items() if kind.branched])
@pytest.mark.parametrize("count", [2, 3, 5])
def test_a_network_has_the_branches_that_were_asked_for(kind, count):
    assert branch_count(laid("rectangle", Template(kind, count).route(room_on("rectangle")))) == count


@pytest.mark.parametrize("kind", [name for name, kind in KINDS.items() if not kind.closed])
@pytest.mark.parametrize(
    ("inlet", "outlet", "ports"),
    [(0.08j, 0.12j, "fixed"), (0.15j, 0.2, "fixed"), (0.3 + 0.1j, 0.1j, "fixed"), (0.05 + 0.04j, 0.25 + 0.16j, "face")],
    ids=["one edge", "adjacent edges", "opposite edges", "in the face"],
)
def test_templates_keep_their_ports(kind, inlet, outlet, ports):
    route = Template(kind, KINDS[kind].usual).route(room_on("bolts"), (Port(inlet), Port(outlet)))
    network = laid("bolts", route, ports).network
    assert route.points[0] == inlet
    assert network.places[network.graph.outlets] == approx([outlet], abs=1e-12)


def test_a_serpentine_has_even_passes_on_a_rectangle():
    x, y = np.array([0, 0.288, 0.288, 0.012, 0.012, 0.288, 0.288, 0]), np.repeat([0.025, 0.075, 0.125, 0.175], 2)
    assert Template("Serpentine", 4).route(room_on("rectangle")).points == approx(x + 1j * y)


@pytest.mark.parametrize("keeps_ports", [False, True])
def test_a_serpentine_holds_the_limits_of_a_module_with_round_corners_and_bolts(keeps_ports):
    design = changed(load("module"), limits={"min_bend_radius": 0.02, "max_pressure_drop": None})
    (like,) = design.channels
    ports = ports_of(like, design.plate.sheet) if keeps_ports else None
    route = Template("Serpentine", 6).route(room_of(design, 0.04), ports)
    assert [
        status.key for status in check_limits(design.replace(channels=[along(like, route, 0.02)])) if not status.held
    ] == []


def test_a_tree_leaves_beside_a_hole_that_is_in_line_with_its_stem():
    route = Template("Tree", 4).route(room_on("rectangle", shapely.Point(0.28, 0.1).buffer(0.01)))
    assert branch_count(laid("rectangle", route)) == 4


def test_passes_nest_around_a_large_keep_out():
    keep_out = shapely.box(0.13, 0.07, 0.17, 0.13)
    z = Template("Serpentine", 8).route(room_on("rectangle", keep_out)).points
    crossings = np.sort(shapely.get_coordinates(contact.line(z) & contact.line(np.array([0.15, 0.15 + 0.2j])))[:, 1])
    assert contact.line(z).distance(keep_out) >= 0.999 * BERTH
    assert len(crossings) == 8
    assert np.diff(crossings).min() > 0.9 * GAP


@pytest.mark.parametrize(("side", "flipped"), list(product(SIDES, [False, True])))
def test_templates_enter_on_the_chosen_side_and_stay_in_their_band(side, flipped):
    room = room_on("rectangle")
    z = Template("Serpentine", 3, side, flipped, (0.5, 1.0)).route(room).points
    across = z.imag / 0.2 if side in ("left", "right") else z.real / 0.3
    assert room.box.depths(z[0])[list(SIDES).index(side)] == approx(0, abs=1e-12)
    assert across.min() > 0.5
    assert (across[0] > across[-1]) == flipped


@pytest.mark.parametrize(
    ("margin", "band", "kind"),
    [(0.11, (0, 1), "bad_margin"), (0.01, (0.6, 0.4), "bad_band"), (0.02, (0, 0.1), "no_room")],
)
def test_a_template_that_cannot_fit_says_why(margin, band, kind):
    with pytest.raises(InputError) as refusal:
        Template("Serpentine", 4, band=band).route(Room(shapely.box(0, 0, 0.3, 0.2), margin, GAP))
    assert kind_of(refusal.value.faults[0].message) == kind
