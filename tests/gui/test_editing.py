"""Changing shapes that are there."""

from itertools import product

import numpy as np
from PySide6.QtCore import QPoint, QPointF
from PySide6.QtTest import QTest
from pytest import approx

from heatgui.editing.items import MOST_HANDLES
from heatgui.geometry import contact
from heatgui.gui.dialogs.transform import TransformDialog
from heatgui.solver import solve
from tests.gui.user import MIDDLE, RIGHT, SHIFT, pause

PIXEL = 0.6  # mm


def gap(first, second):
    """The farthest that two channels lie apart, in mm."""
    return 1000 * contact.line(first.curve.outline).hausdorff_distance(contact.line(second.curve.outline))


def size_of(area):
    return 1000 * np.ptp([area.x, area.y], axis=1)


def test_a_drag_is_solved_as_it_goes_on_a_still_scale_and_is_one_step(user):
    before = user.settle()
    user.press(150 + 100j)
    for place in (140 + 80j, 120 + 50j):
        user.move(place)
        rendering = user.settle()
        assert user.points[2] == approx(place, abs=PIXEL) and rendering.request.design is user.design
        assert rendering.figures.values["peak"] == approx(solve(user.design).max, rel=0.01)
        assert rendering.field.scale == before.field.scale
    user.release(120 + 50j)
    assert user.steps == ["Move point"] and user.window.commands["undo"].text() == "&Undo move point"
    assert user.settle().start.values == before.figures.values
    moved = user.design
    user.keys("Ctrl+Z")
    assert user.design is before.request.design
    user.keys("Ctrl+Y")
    assert user.design is moved


def test_a_port_slides_along_the_edges(user):
    user.drag(300 + 80j, 280 + 120j)
    assert user.points[-1] == approx(300 + 120j, abs=PIXEL) and user.points[-1].real == 300
    user.drag(300 + 120j, 270 + 190j)
    assert user.points[-1].imag == 200


def test_a_bad_drag_is_explained_and_kept_beside_the_design(user):
    before = user.design
    user.drag(60 + 130j, 100 + 230j)
    assert "leaves the plate" in user.notice and user.design is before
    user.keys("F5")
    assert not user.runner.is_running and "leaves the plate" in user.notice
    user.keys("Ctrl+Z")
    assert user.document.drawn is before and not user.notice


def test_escape_cancels_a_drag(user):
    before = user.design
    user.press(150 + 100j)
    user.move(150 + 50j)
    user.keys("Esc")
    user.move(150 + 40j)
    user.release(150 + 40j)
    assert user.design is before and not user.steps


def test_points_are_added_on_the_line_and_deleted(user):
    before = user.channel
    user.double_click(complex(before.curve(0.2)) * 1000)
    assert len(user.points) == 6 and user.document.selection.point == 3 and gap(before, user.channel) < 1.5
    user.keys("Del")
    assert user.channel == before
    user.double_click(150 + 100j)
    assert len(user.points) == 4


def test_the_keyboard_selects_moves_and_types_points(user):
    user.keys(".", ".", ".", "Up", "Up", "Shift+Right")
    assert user.points[2] == approx(160 + 102j) and user.steps == ["Nudge point"]
    user.keys("F2", "1", "4", "0", ",", "5", "Return")
    assert user.channel.points[2][0] == 0.1405
    user.push(user.field("Corner"))
    assert user.channel.corners == (2,)
    user.keys("F6", "N")
    assert len(user.points) == 6 and user.channel.corners == (2,)


def test_a_whole_channel_moves_with_its_ports_on_the_edges(user):
    before = user.points
    grip = complex(user.channel.curve(0.2)) * 1000
    user.drag(grip, grip + 10 + 30j)
    assert user.points - before == approx([30j, 10 + 30j, 10 + 30j, 10 + 30j, 30j], abs=PIXEL)


def test_mirror_reverse_duplicate_and_delete(user):
    before = user.points
    user.keys("Shift+H")
    assert user.points == approx(300 - before.conj())
    user.keys("Shift+V", "Shift+R")
    assert user.points == approx((300 + 200j - before)[::-1])
    user.keys("Ctrl+D")
    assert len(user.design.channels) == 2 and user.document.channel_index == 1
    user.keys("Del")
    assert user.steps == [f"{verb} channel" for verb in ("Mirror", "Mirror", "Reverse", "Duplicate", "Delete")]


def test_scaling_by_the_frame_and_by_numbers(user):
    user.tool("keep-out")
    user.drag(200 + 140j, 240 + 160j)
    user.tool("transform")
    user.drag(240 + 160j, 280 + 170j, keys=SHIFT)
    size = size_of(user.design.limits.keep_out[0])
    assert size[0] / size[1] == approx(2, rel=0.05) and size[0] > 70
    user.keys("Ctrl+T")
    dialog = user.dialog(TransformDialog)
    user.type("Scale along x", 50, dialog, then="Tab")
    user.type("Turn left by", 90, dialog)
    assert size_of(user.design.limits.keep_out[0]) == approx([size[1], size[0] / 2])
    assert user.steps == ["Draw keep-out", "Scale keep-out", "Transform keep-out"]


def test_the_brush_moves_only_what_is_within_its_reach(user):
    before = user.channel
    user.tool("pull")
    user.type("Reach", 40)
    user.drag(150 + 100j, 150 + 125j)
    outline = user.channel.curve.outline * 1000
    far = outline[abs(outline.real - 150) > 42] / 1000
    assert abs(outline - (150 + 125j)).min() < 1.5
    assert max(abs(before.curve(before.curve.sample(4000)) - z).min() for z in far) < 1e-4


def test_an_optimized_channel_is_pulled_reduced_and_optimized_on(optimized):
    user, result = optimized, optimized.channel
    assert len(result.points) > MOST_HANDLES
    curve = result.curve
    grip = complex(curve(curve.length / 2)) * 1000
    user.drag(grip, grip + 8 * complex(curve.normal(np.array(curve.length / 2))))
    assert user.steps[-1] == "Pull channel" and gap(result, user.channel) == approx(8, abs=1.5)
    pulled = user.channel
    user.button("Reduce to handles")
    assert len(user.points) <= MOST_HANDLES and gap(pulled, user.channel) < 0.3
    objective = solve(user.design).objective
    user.keys("F5")
    user.settle()
    assert solve(user.design).objective < objective


def test_the_wheel_zooms_about_the_cursor(user):
    at, scale = QPointF(user.pixel(240 + 70j)), user.canvas.projection.scale
    QTest.wheelEvent(user.window.windowHandle(), at, QPoint(0, 240))
    assert user.canvas.projection.scale > 1.3 * scale and (user.pixel(240 + 70j) - at.toPoint()).manhattanLength() <= 2


def test_zoom_pan_and_fit(user):
    fitted = user.canvas.projection
    user.keys("+", "+")
    assert user.canvas.projection.scale == approx(1.96 * fitted.scale)
    before = user.pixel(0j)
    user.drag(150 + 60j, 155 + 60j, button=MIDDLE)
    assert user.pixel(0j).x() > before.x()
    user.drag(150 + 100j, 150 + 90j)
    assert user.points[2] == approx(150 + 90j, abs=PIXEL)
    user.keys("F")
    assert user.canvas.projection == approx(fitted)


def test_a_drag_on_a_patch_pans_and_moves_nothing(user):
    user.keys("H")
    user.drag(20 + 10j, 280 + 60j)
    before = user.design
    for tool, grip in product("VM", (150 + 30j, 280 + 10j)):
        user.keys("Esc", "Esc", "F", tool)
        pixel = user.pixel(0j)
        user.drag(grip, grip + 12)
        assert user.design is before and user.pixel(0j).x() > pixel.x() + 15


def test_a_patch_moves_once_it_is_selected_and_shows_its_numbers(user):
    user.keys("H")
    user.drag(220 + 140j, 280 + 190j)
    user.keys("Esc")
    user.click(240 + 160j)
    user.drag(240 + 160j, 140 + 160j)
    user.type("Heat patch width", 20)
    assert user.design.source.patches[-1].x == approx((0.14, 0.16), abs=1e-3)


def test_the_context_menu_is_about_what_was_clicked(user, qapp):
    user.click(250 + 180j)
    assert user.document.selection.item is None
    user.click(150 + 100j, button=RIGHT)
    pause(0)
    menu = qapp.activePopupWidget()
    assert user.window.commands["delete"] in menu.actions() and user.document.selection.point == 2
    menu.close()
