import subprocess
import sys

import pytest

from heatgui.errors import HeatguiError
from heatgui.gui.shell import preflight

pytestmark = pytest.mark.skipif(not sys.platform.startswith("linux"), reason="it only checks Linux")


@pytest.fixture(autouse=True)
def _plain_x11(monkeypatch):
    for name in ("QT_QPA_PLATFORM", "WAYLAND_DISPLAY", "DISPLAY"):
        monkeypatch.delenv(name, raising=False)


def test_without_a_display_it_names_the_commands_that_need_none():
    with pytest.raises(HeatguiError, match=r"no display.*optimize"):
        preflight.check()


def test_it_names_the_packages_of_just_the_missing_libraries(monkeypatch):
    monkeypatch.setenv("DISPLAY", "not a display")
    monkeypatch.setattr(preflight, "_loads", lambda name: name not in ("libxcb-icccm.so.4", "libEGL.so.1"))
    with pytest.raises(HeatguiError, match="sudo apt install libegl1 libxcb-icccm4\n"):
        preflight.check()


def test_a_display_that_does_not_answer(monkeypatch):
    if not preflight._loads("libxcb.so.1"):
        pytest.skip("there is no libxcb")
    monkeypatch.setenv("DISPLAY", "not a display")
    monkeypatch.setattr(preflight, "_loads", lambda name: True)
    with pytest.raises(HeatguiError, match="does not answer"):
        preflight.check()


def test_it_loads_no_qt(monkeypatch):
    monkeypatch.setenv("QT_QPA_PLATFORM", "offscreen")
    script = (
        "import sys; from heatgui.gui.shell import preflight; preflight.check(); sys.exit('PySide6' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
