"""How the window feels: python -m tests.benchmarks.window [start] [drag] [run] [paper] [pack]

Each measurement has a process of its own. Without a display, set QT_QPA_PLATFORM=offscreen or use xvfb-run.
Beside each figure stands the same work without the window, measured in the same run.
"""

import json
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from itertools import pairwise
from pathlib import Path

PAPER = ("case1-c2", "case1-c3", "case1-c4", "case1-c5", "case2-c6", "case3-c7", "case3-ramp")


def open_window(example=None):
    from heatgui.gui import app
    from heatgui.gui.model.preferences import Preferences

    app.prepare()
    window = app.open_window(Preferences(Path(tempfile.mkdtemp())), example)
    window.resize(1366, 720)
    return window


def ready_user(example=None):
    from tests.gui.user import User, pause

    user = User(open_window(example))
    user.settle()
    pause(600)
    return user


def watch_paints(window, record):
    """Calls `record` with the frame on show, at each paint of the canvas."""
    from PySide6.QtCore import QEvent, QObject

    class Watcher(QObject):
        def eventFilter(self, watched, event):
            if event.type() == QEvent.Type.Paint:
                record(window.live.rendering)
            return False

    window.canvas.installEventFilter(Watcher(window))


def longest_stall(work):
    """The longest wait, in ms, of a timer that is due every 4 ms while `work` is done."""
    from PySide6.QtCore import Qt, QTimer

    ticks = [time.perf_counter()]
    timer = QTimer(interval=4, timerType=Qt.TimerType.PreciseTimer, timeout=lambda: ticks.append(time.perf_counter()))
    timer.start()
    work()
    timer.stop()
    return 1000 * max(after - before for before, after in pairwise(ticks))


def measure_start(launched):
    from PySide6.QtCore import QTimer
    from PySide6.QtWidgets import QApplication

    window = open_window()
    watch_paints(window, lambda rendering: rendering and QTimer.singleShot(0, lambda: QApplication.exit()))
    QApplication.exec()
    seconds = time.time() - float(launched)
    window.close()
    return seconds


def frames_per_second(user, grip, radius):
    """Solved frames that reach the screen while a 125 Hz mouse circles for three seconds."""
    import numpy as np
    from PySide6.QtCore import QTimer

    from tests.gui.user import pause

    painted, began = [], time.perf_counter()
    user.press(grip)
    circling = lambda: user.move(grip + radius * (np.exp(4j * (time.perf_counter() - began)) - 1))  # noqa: E731
    mouse = QTimer(interval=8, timeout=circling)
    mouse.start()
    pause(300)
    watch_paints(user.window, lambda rendering: painted.append(rendering.request.design))
    pause(3000)
    mouse.stop()
    count = len({id(design) for design in painted})
    user.keys("Esc")
    user.release(grip)
    return count / 3


def middle_of(channel):
    return 1000 * complex(channel.curve(channel.curve.length / 2))


def measure_drag():
    user = ready_user()
    sketch = frames_per_second(user, user.points[2], 20)
    user.tool("optimize")
    user.settle()
    optimized = frames_per_second(user, middle_of(user.channel), 3)
    user.leave()
    return sketch, optimized


def timed_run(user):
    from heatgui.optimize import optimize
    from tests.gui.user import wait_until

    start, began = user.design, time.perf_counter()

    def run():
        user.menu("optimize")
        wait_until(lambda: not user.runner.is_running, 900)
        user.settle()

    stall = longest_stall(run)
    seconds, iterations = time.perf_counter() - began, len(user.document.state.history) - 1
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    user.leave()
    began = time.perf_counter()
    list(optimize(start))
    return iterations, seconds, time.perf_counter() - began, stall, megabytes


def measure_run(example):
    return timed_run(ready_user(example))


def measure_pack():
    """12 m of serpentine on a 1.2 × 0.8 m plate."""
    from heatgui.editing.layouts import with_channel
    from heatgui.formats.resizing import resized
    from heatgui.geometry.box import Box
    from tests.designs import serpentine

    user, box = ready_user(), Box(0, 1.2, 0, 0.8)
    design = resized(user.design, box)
    design = design.replace(
        limits={"max_length": 12, "min_bend_radius": 0.02, "min_spacing": 0.04, "edge_clearance": 0.016},
        source=design.source.replace(formula="1500 + 1500 * x * y"),
    )
    like = user.channel.replace(duct=user.channel.duct.replace(width=0.012, height=0.003, flow_rate=5e-5))
    user.document.open(with_channel(design, 0, like, serpentine(box, 10, 0.04), 0.03))
    began = time.perf_counter()
    user.settle()
    return time.perf_counter() - began, frames_per_second(user, user.points[7], 8), *timed_run(user)


def in_a_process(name, *arguments):
    command = [sys.executable, "-m", "tests.benchmarks.window", "--one", name, *arguments]
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode:
        sys.exit(done.stderr)
    return json.loads(done.stdout)


def print_run(name, iterations, seconds, bare, stall, megabytes):
    print(
        f"{name:18} {iterations:4} iterations in {seconds:6.2f} s ({seconds / bare:.2f} × without the window), "
        f"longest stall {stall:3.0f} ms, peak {megabytes:4.0f} MB"
    )


def libraries_alone():
    began = time.time()
    subprocess.run(
        [sys.executable, "-c", "import scipy.interpolate, pyqtgraph, pydantic.main, shapely, ht"], check=True
    )
    return time.time() - began


def main(parts):
    if "start" in parts:
        times = [(in_a_process("start", str(time.time())), libraries_alone()) for _ in range(5)]
        ours, libraries = map(statistics.median, zip(*times, strict=True))
        print(
            f"first solved picture after {ours:.2f} s ({ours / libraries:.2f} × importing the libraries), median of 5"
        )
    if "drag" in parts:
        print(
            "frames a second: {:.0f} dragging a point, {:.0f} pulling the optimized channel".format(
                *in_a_process("drag")
            )
        )
    for example in ["pouch"] * ("run" in parts) + [f"paper-{case}" for case in PAPER] * ("paper" in parts):
        print_run(example, *in_a_process("run", example))
    if "pack" in parts:
        shown, rate, *run = in_a_process("pack")
        print(f"12 m channel: on screen after {shown:.2f} s, {rate:.1f} frames a second dragging a point")
        print_run("12 m channel", *run)


if __name__ == "__main__":
    if sys.argv[1:2] == ["--one"]:
        print(json.dumps(globals()[f"measure_{sys.argv[2]}"](*sys.argv[3:])))
    else:
        main(sys.argv[1:] or ["start", "drag", "run", "paper", "pack"])
