"""Makes the manual's pictures again, by working the real window: python -m docs.make_pictures"""

import os
import tempfile
from pathlib import Path

os.environ["QT_QPA_PLATFORM"] = "offscreen"

import numpy as np
from PIL import Image

from heatgui.gui import app
from heatgui.gui.dialogs.compare import Comparison
from heatgui.gui.importing.base import ImportDialog
from heatgui.gui.model.preferences import Preferences
from tests.gui.user import User, pause, wait_until

PICTURES = Path(__file__).parent / "pictures"


def save(widget, name, colours=256):
    """A palette makes the file a third of the size."""
    pause(250)
    widget.grab().save(str(path := PICTURES / f"{name}.png"))
    image = Image.open(path).convert("RGB")
    (image.quantize(colours, Image.Quantize.MAXCOVERAGE, kmeans=3) if colours else image).save(path, optimize=True)


def open_window(folder, theme):
    preferences = Preferences(folder / theme)
    preferences["theme"] = theme
    user = User(app.open_window(preferences))
    user.window.resize(1366, 730)
    user.settle()
    return user


def the_window(folder):
    user = open_window(folder, "dark")
    user.tool("optimize")
    user.settle()
    user.move(150 + 90j)
    save(user.window, "window", colours=None)
    user.leave()


def the_first_design(folder):
    y, x = np.mgrid[200:0:80j, 0:300:120j]
    tabs = sum(peak * np.exp(-((x - at) ** 2 + (y - 175) ** 2) / 45**2) for at, peak in ((80, 9000), (220, 6000)))
    np.savetxt(folder / "cell.csv", 900 + 4 * y + tabs, "%.0f", ",")
    user = open_window(folder, "light")

    def load(dialog):
        wait_until(lambda: dialog.proposal)
        dialog.resize(1000, 400)
        user.type("Total power", 120, dialog, then="Tab")
        wait_until(lambda: not dialog.task.is_running)
        save(dialog, "load")
        user.button("Import", dialog)

    user.will_pick(folder / "cell.csv")
    user.will(ImportDialog, load)
    user.tool("heat-map")
    user.tool("channel")
    user.click(150j, 80 + 165j, 150 + 70j, 220 + 150j, 300 + 120j)
    user.drag(150 + 70j, 150 + 45j)
    user.settle()
    save(user.window, "draw")
    user.tool("optimize")
    user.settle()
    user.tool("compare")
    dialog = user.dialog(Comparison)
    dialog.resize(940, 590)
    wait_until(lambda: not dialog.task.is_running)
    save(dialog, "compare")
    user.leave()


if __name__ == "__main__":
    app.prepare()
    PICTURES.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        the_window(Path(scratch))
        the_first_design(Path(scratch))
