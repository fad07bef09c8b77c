"""Optimizing, searching, sweeping and comparing."""

import multiprocessing

import pytest
from PySide6.QtCore import QPoint, QPointF, QThread
from PySide6.QtWidgets import QLineEdit
from pytest import approx

from heatgui.gui.dialogs.compare import Comparison
from heatgui.gui.dialogs.gradient import GradientDialog
from heatgui.gui.dialogs.sweep import SweepDialog
from heatgui.gui.model import runner, task
from heatgui.optimize import check_limits, optimize
from heatgui.solver import solve
from tests.gui.user import pause, wait_until


@pytest.fixture
def running(user, monkeypatch):
    """In the middle of a run of the real optimizer, which is held up after its fourth iterate."""
    threads = set()

    def held_up(design, cancelled):
        for iterate in optimize(design, cancelled):
            threads.add(QThread.currentThread())
            yield iterate
            while iterate.index == 3 and not cancelled():
                QThread.msleep(2)

    monkeypatch.setattr(runner, "optimize", held_up)
    user.tool("optimize")
    wait_until(lambda: user.document.shown.position == 3 and user.session.live.is_current)
    assert user.window.thread() not in threads
    return user


def test_a_run_is_shown_live_on_a_still_scale(running):
    start, frame = solve(running.document.state.design), running.session.live.frame
    assert frame.picture.scale == approx((20, start.max))
    assert frame.figures.values["J"] < frame.start.values["J"] == approx(start.J)
    wait_until(lambda: len(running.window.results.run.length.getData()[1]) == 4)


@pytest.mark.parametrize("way", ["button", "escape"])
def test_stop_answers_at_once_and_keeps_the_best(running, way):
    shown = running.design
    running.tool("stop") if way == "button" else running.keys("Esc")
    assert not running.runner.is_running and running.document.state.design is shown
    running.settle()
    assert running.steps == ["Optimize"] and "Stopped" in running.window.results.run.outcome.text()


def test_pause_holds_the_run_and_resume_goes_on(user):
    user.type("Iterations at most", 12)
    user.tool("optimize")
    user.tool("pause")
    pause(150)
    reached = len(user.document.shown.history)
    pause(200)
    assert user.runner.is_running and len(user.document.shown.history) == reached
    assert user.window.commands["pause"].text() == "&Resume"
    user.tool("pause")
    user.settle()
    assert len(user.document.state.history) > reached


def test_an_edit_during_a_run_keeps_both(running):
    shown = running.channel
    running.type("Thickness", 3)
    assert running.steps == ["Optimize", "Change thickness"] and running.channel == shown
    pause(100)
    assert running.settle().request.design.plate.thickness == 0.003


def test_undo_during_a_run_takes_it_back(running):
    start = running.document.state.design
    running.keys("Ctrl+Z")
    assert running.design is start and running.document.steps.redoText() == "Optimize"


def test_opening_during_a_run(running):
    running.will_answer("Discard")
    running.keys("Ctrl+N")
    assert not running.settle().request.design.channels and not running.steps


@pytest.mark.parametrize("paused", [False, True])
def test_closing_during_a_run_leaves_no_thread(running, paused):
    running.runner.set_paused(paused)
    running.will_answer("Discard")
    assert running.window.close() and not task.running()


def test_the_run_says_why_it_ended_and_what_was_repaired(start):
    user = start("panel")
    user.type("Iterations at most", 2)
    user.keys("F5")
    assert all(limit.held for limit in user.settle().limits)
    chart = user.window.results.run
    assert "most iterations" in chart.outcome.text() and "start broke the limits" in chart.notes.text()


def test_limits_that_cannot_hold_are_named(user):
    user.type("Max. length", 100)
    before = user.design
    user.tool("optimize")
    user.settle()
    assert "length" in user.notice.lower() and user.design is before


def test_the_slider_goes_to_any_iteration_and_a_run_goes_on_from_there(optimized):
    user, history, slider = optimized, optimized.document.state.history, optimized.window.footer.slider
    user.push(slider, QPoint(4, slider.height() // 2))
    user.keys("PgUp")
    position = user.document.state.position
    assert 0 < position < len(history) - 1 and user.design is history[position].design
    assert user.settle().figures.values["J"] == approx(history[position].J, rel=5e-3)
    assert user.steps[-2:] == ["Optimize", "Go to iteration"]
    user.tool("optimize")
    user.settle()
    assert user.document.state.start is history[position].design


def test_the_search_offers_its_best_side_by_side(user):
    user.type("Iterations at most", 4)
    user.type("Starts", 3)
    user.tool("optimize")
    dialog = user.dialog(Comparison)
    wait_until(lambda: not dialog.task.is_running)
    designs = [column.entry.design for column in dialog.columns]
    misfits = [float(column.cells["J"].text()) for column in dialog.columns]
    assert len(designs) == 3 and misfits == sorted(misfits) and user.design == designs[0]
    assert len({column.picture.picture.scale for column in dialog.columns}) == 1
    user.button("Use this", dialog)
    assert user.design == designs[1] and user.steps[-2:] == ["Search", "Pick a search result"]


def test_closing_during_a_search_ends_its_processes(user):
    user.tool("search")
    wait_until(lambda: user.runner.progress and task.running() and multiprocessing.active_children())
    user.leave()
    assert not task.running()


def test_one_click_compares_the_start_with_the_result_and_pins_join_them(optimized):
    user, start, result = optimized, optimized.document.state.start, optimized.design
    user.tool("pin")
    user.keys("PgUp", "PgUp", "PgUp")
    user.tool("compare")
    dialog = user.dialog(Comparison)
    wait_until(lambda: not dialog.task.is_running)
    assert [column.entry.name for column in dialog.columns] == ["Start", "Optimized 1", "Now"]
    assert dialog.columns[0].cells["peak"].text() == f"{solve(start).max:.1f}"
    assert dialog.columns[1].cells["J"].property("role") == "best"
    user.type("Name of the pin", "<b>mine", dialog, then="Tab")
    assert user.document.state.pins == (("<b>mine", result),) and dialog.findChild(QLineEdit).text() == "<b>mine"
    user.button("Unpin", dialog)
    user.button("Use this", dialog)
    assert user.design == start and not user.document.state.pins
    user.keys("Ctrl+Z", "Ctrl+Z")
    assert len(user.document.state.pins) == 1


def test_a_click_on_the_sweep_opens_that_design(user):
    user.type("Iterations at most", 10)
    user.tool("sweep")
    dialog = user.dialog(SweepDialog)
    dialog.steps.setValue(3)
    user.type("from", 100, dialog, then="Tab")
    user.type("to", 700, dialog, then="Tab")
    user.button("Run", dialog)
    wait_until(lambda: not dialog.task.is_running)
    too_short, short, long = dialog.points
    assert too_short.design is None and long.objective < short.objective
    pause(20)
    at = dialog.plot.mapFromScene(dialog.plot.view.mapViewToScene(QPointF(400, short.objective)))
    user.push(dialog.plot.viewport(), at)
    assert user.design == short.design and all(limit.held for limit in check_limits(user.design))


def test_the_gradient_test_is_plotted(start):
    user = start("paper-c1")
    user.menu("gradient")
    dialog = user.dialog(GradientDialog)
    wait_until(lambda: not dialog.task.is_running)
    valleys = [item.getData()[1].min() for item in dialog.plot.view.addedItems]
    assert len(valleys) >= 4 and max(valleys) < -4 and "agrees to" in dialog.verdict.text()
