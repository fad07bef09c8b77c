# PyInstaller's recipe, for all three systems. bundle.py runs it, after it has drawn the icon.
import os
import sys
from importlib.metadata import version
from pathlib import Path

from PyInstaller.depend.bindepend import get_imports
from PyInstaller.utils.hooks import collect_data_files, collect_submodules, copy_metadata

root = Path(SPECPATH).parent
icon = os.environ["HEATGUI_ICON"]

# These packages import their parts by name, which the analysis cannot follow.
codecs = ("shared", "shared_cython", "imcd", "png", "zlib", "deflate", "lzma", "zstd", "jpeg8", "jpegls")
analysis = Analysis(
    [str(root / "packaging" / "entry.py")],
    pathex=[str(root)],
    datas=[
        (str(root / "resources"), "heatgui/resources"),
        *((str(page), "heatgui/docs") for page in (root / "docs").glob("*.md")),
        *((str(picture), "heatgui/docs/pictures") for picture in (root / "docs").glob("pictures/*")),
        *collect_data_files("cmap", includes=["**/*.json"]),
        *copy_metadata("heatgui"),
    ],
    hiddenimports=[
        "PySide6.QtSvg",
        *collect_submodules("cmap.data"),
        *(f"imagecodecs._{codec}" for codec in codecs),
    ],
    # What a development environment may hold, and other packages would drag in. readline is under the GPL.
    excludes=[
        *("IPython", "PyQt5", "PyQt6", "hypothesis", "matplotlib", "mypy", "netgen", "ngsolve", "numba", "pandas"),
        *("pydantic.mypy", "pygments", "pytest", "readline", "rich", "setuptools", "tkinter", "pyqtgraph.examples"),
    ],
)
analysis.datas = [entry for entry in analysis.datas if Path(entry[0]).name not in ("direct_url.json", "RECORD")]
if sys.platform == "linux":
    # Qt's GTK theme would bring half a desktop's libraries, which then clash with those of the user's own.
    theme = [entry for entry in analysis.binaries if "libqgtk3" in entry[0]]
    loose = (entry for entry in analysis.binaries if "/" not in entry[0] and "libpython" not in entry[0])
    system = {entry[0]: entry for entry in loose if entry[1].startswith(("/lib/", "/usr/lib/"))}
    kept = [entry for entry in analysis.binaries if entry not in theme and entry[0] not in system]
    for _, source, kind in kept:  # which grows by what is needed
        if kind != "SYMLINK":
            kept += [system.pop(name) for name, _ in get_imports(source) if name in system]
    analysis.binaries = kept
archive = PYZ(analysis.pure)


def program(name, console):
    shown = icon if sys.platform != "linux" else None
    return EXE(archive, analysis.scripts, exclude_binaries=True, name=name, console=console, icon=shown, upx=False)


# On Windows a program has a console or has none, so the commands get a program of their own.
programs = [program("heatgui", console=sys.platform == "linux")]
if sys.platform == "win32":
    programs.append(program("heatgui-cli", console=True))
folder = COLLECT(*programs, analysis.binaries, analysis.datas, name="heatgui", upx=False)

if sys.platform == "darwin":
    BUNDLE(
        folder,
        name="heatgui.app",
        icon=icon,
        bundle_identifier="heatgui",
        version=version("heatgui"),
        info_plist={"NSHighResolutionCapable": True},
    )
