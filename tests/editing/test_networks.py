"""Edits of a channel with branches keep it in one piece."""

import numpy as np
import pytest
from pytest import approx

from heatgui.editing import arranging, branching, drafts, junctions
from heatgui.editing.brush import Grip
from heatgui.editing.channel_item import BranchItem, ChannelItem, reversed_flow
from heatgui.editing.items import shifting, stretch
from heatgui.editing.measures import measures_of
from heatgui.errors import InputError
from tests.editing.plates import LADDER

MAIN, STRAIGHT, CURVED = ChannelItem(0), BranchItem(0, 1), BranchItem(0, 2)
EDITS = {
    "point of a header": lambda d: MAIN.with_point_at(d, 1, 0.27 + 0.06j),
    "port": lambda d: MAIN.with_point_at(d, 0, 0.05j),
    "junction": lambda d: CURVED.with_point_at(d, 0, 0.2 + 0.04j),
    "junction into a bend": lambda d: CURVED.with_point_at(d, 0, 0.258 + 0.032j),
    "whole branch": lambda d: STRAIGHT.mapped(d, shifting(0.03 + 0.01j)),
    "scale": lambda d: MAIN.mapped(d, stretch(0.1j, 0.8, 0.6)),
    "turn": lambda d: MAIN.mapped(d, lambda z: 0.15 + 0.1j + 0.6j * (z - 0.15 - 0.1j)),
    "mirror": lambda d: arranging.mirrored(d, CURVED, -1, 1),
    "pull a header": lambda d: Grip(d, MAIN, 0.1 + 0.03j, 0.1).pulled(0.02j),
    "pull a junction": lambda d: Grip(d, STRAIGHT, 0.06 + 0.04j, 0.05).pulled(0.02 + 0.01j),
    "reduce": lambda d: arranging.simplified(Grip(d, MAIN, 0.1 + 0.03j, 0.1).pulled(0.02j), MAIN),
    "reverse": lambda d: reversed_flow(d, CURVED),
    "add a point": lambda d: MAIN.with_point_added(d, 0.1 + 0.03j)[0],
    "delete a point": lambda d: CURVED.without_point(d, 1),
    "fillet": lambda d: MAIN.changed(d, fillet=0.06),
}


def sound(design):
    return drafts.checked(design, LADDER)


def with_branch(design, *points):
    return branching.with_branch(design, 0, np.array(points), "polyline")[0]


@pytest.mark.parametrize("edit", EDITS)
def test_an_edit_keeps_every_junction(edit):
    design = sound(EDITS[edit](LADDER))
    graph = design.channels[0].network.graph
    assert design != LADDER and (len(graph.junctions), len(graph.outlets), len(graph.starts)) == (4, 1, 7)


def test_a_junction_slides_along_its_line_and_moves_with_it():
    assert STRAIGHT.points(STRAIGHT.with_point_at(LADDER, 0, 0.09 + 0.04j))[0] == approx(0.09 + 0.03j)
    lifted = MAIN.with_point_at(MAIN.with_point_at(LADDER, 0, 0.05j), 1, 0.26 + 0.05j)
    assert STRAIGHT.points(lifted) == approx([0.06 + 0.05j, 0.06 + 0.17j], abs=1e-4)


def test_a_branch_on_a_branch_follows_it():
    design = sound(STRAIGHT.mapped(sound(with_branch(LADDER, 0.06 + 0.1j, 0.1j)), shifting(0.02)))
    assert BranchItem(0, 3).points(design) == approx([0.08 + 0.1j, 0.1j])


def test_ends_that_meet_move_together():
    design = sound(with_branch(LADDER, 0.06 + 0.03j, 0.06 + 0j))
    moved = sound(STRAIGHT.with_point_at(design, 0, 0.08 + 0.035j))
    assert BranchItem(0, 3).points(moved)[0] == approx(0.08 + 0.03j)


def test_a_branch_is_resized_copied_and_deleted():
    resized = sound(measures_of(LADDER, STRAIGHT)["width"].changed(0.012))
    assert sorted(set(resized.channels[0].sizes)) == [0.005, 0.008, 0.012]
    doubled, twin = arranging.duplicated(resized, STRAIGHT, resized)
    assert len(doubled.channels[0].network.graph.junctions) == 6 and twin.width(doubled) == 0.012
    assert sound(STRAIGHT.removed(LADDER)).channels[0].branches == LADDER.channels[0].branches[1:]


def test_the_flow_is_reversed_when_a_branch_has_the_outlet():
    ends_on_a_branch = MAIN.changed(LADDER, points=((0, 0.03), (0.26, 0.03), (0.26, 0.17), (0.06, 0.17)))
    channel = junctions.with_line(LADDER.channels[0], 0, points=ends_on_a_branch.channels[0].points)
    channel = junctions.with_line(channel, 1, points=((0.06, 0.03), (0.06, 0.2)), width=0.01)
    design = sound(MAIN.with_channel(LADDER, channel))
    before, after = design.channels[0], sound(reversed_flow(design, MAIN)).channels[0]
    assert after.points[0] == (0.06, 0.2) and after.network.places[after.network.graph.outlets] == approx([0.03j])
    assert sorted(after.sizes) == sorted(before.sizes) and after.length == approx(before.length)


def test_several_outlets_cannot_become_inlets():
    with pytest.raises(InputError, match="2 outlets"):
        reversed_flow(sound(with_branch(LADDER, 0.26 + 0.1j, 0.3 + 0.1j)), MAIN)


@pytest.mark.parametrize(
    ("points", "kind"),
    [
        ((0.1 + 0.06j, 0.1 + 0.12j), "joins_nothing"),
        ((0.1 + 0.03j, 0.1 + 0.12j), "dead_end"),
        ((0.1 + 0.03j, 0.03 + 0.17j), "lines_cross"),
    ],
)
def test_a_faulty_branch_is_kept_and_mended_by_moving_its_ends(points, kind):
    draft = drafts.judged(with_branch(LADDER, *points), LADDER)
    assert [fault.message.kind for fault in draft.error.faults] == [kind]
    new = BranchItem(0, 3)
    mended = sound(new.with_point_at(new.with_point_at(draft.design, 0, 0.1 + 0.035j), 1, 0.1 + 0.16j))
    assert new.points(mended) == approx([0.1 + 0.03j, 0.1 + 0.17j])
