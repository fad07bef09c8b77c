"""What Qt needs on Linux, checked without Qt: it would abort, and blame the wrong library."""

import ctypes
import os
import sys

from heatgui.errors import HeatguiError

# Each library with its package on Debian and Ubuntu.
_ALWAYS = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1 fonts-dejavu-core",
    "libxkbcommon.so.0": "libxkbcommon0",
}
_FOR_X11 = {
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
}
_WITHOUT_A_WINDOW = (
    "Start heatgui from a desktop session, or log in with `ssh -X`. "
    "The commands solve, optimize and check-gradient need no display: see `heatgui --help`."
)


def check() -> None:
    """Raises HeatguiError, with the cure, if the window cannot open."""
    if not sys.platform.startswith("linux"):
        return
    asked = os.environ.get("QT_QPA_PLATFORM", "")
    display = os.environ.get("DISPLAY")
    on_x11 = asked.startswith("xcb") or not (asked or os.environ.get("WAYLAND_DISPLAY"))
    if on_x11 and not display:
        raise HeatguiError(f"There is no display to open the window on (DISPLAY is not set). {_WITHOUT_A_WINDOW}")
    needed = _ALWAYS | _FOR_X11 if on_x11 else _ALWAYS
    if missing := [library for library in needed if not _loads(library)]:
        raise HeatguiError(
            f"The window needs system libraries that are missing: {', '.join(missing)}.\n"
            f"On Debian or Ubuntu:  sudo apt install {' '.join(needed[library] for library in missing)}\n"
            f"On Fedora:  sudo dnf install {' '.join(repr(f'{library}()(64bit)') for library in missing)}"
        )
    if on_x11 and not _display_answers():
        raise HeatguiError(f"The display {display} does not answer, or refuses this user. {_WITHOUT_A_WINDOW}")


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def _display_answers() -> bool:
    xcb = ctypes.CDLL("libxcb.so.1")
    xcb.xcb_connect.restype = ctypes.c_void_p
    connection = ctypes.c_void_p(xcb.xcb_connect(None, None))
    failed = xcb.xcb_connection_has_error(connection)
    xcb.xcb_disconnect(connection)
    return not failed
