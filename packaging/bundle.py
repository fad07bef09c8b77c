"""Builds the stand-alone application, tries it, and packs it. `run.py --bundle` runs this with what it needs."""

import argparse
import ast
import os
import platform
import shutil
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

import notices
import try_out
from PIL import Image
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

HERE = Path(__file__).resolve().parent
ICON = HERE.parent / "resources" / "icons" / "heatgui.svg"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--into", type=Path, default=HERE.parent, help="the folder that gets build/ and dist/")
    into = parser.parse_args().into.resolve()
    work = into / "build"
    dist = into / "dist"
    work.mkdir(parents=True, exist_ok=True)
    options = ["--noconfirm", "--log-level=WARN", f"--workpath={work}", f"--distpath={dist}"]
    subprocess.run(
        [sys.executable, "-m", "PyInstaller", *options, HERE / "heatgui.spec"],
        env={**os.environ, "HEATGUI_ICON": str(draw_icon(work))},
        check=True,
    )
    folder = dist / "heatgui"
    program = folder / ("heatgui-cli.exe" if sys.platform == "win32" else "heatgui")
    if sys.platform == "linux":
        for extra in (ICON, HERE / "heatgui.desktop", HERE / "add-to-menu.sh"):
            shutil.copy(extra, folder)
    elif sys.platform == "darwin":  # the notices go beside the application, whose signature they would break
        shutil.rmtree(folder)
        folder.mkdir()
        program = (dist / "heatgui.app").rename(folder / "heatgui.app") / "Contents" / "MacOS" / "heatgui"
    (collected,) = ast.literal_eval((work / "heatgui" / "COLLECT-00.toc").read_text("utf-8"))
    libraries = [Path(source) for _, source, kind in collected if kind == "BINARY"]
    (folder / "THIRD-PARTY-NOTICES.txt").write_text(notices.text(libraries), "utf-8")
    try_out.everything([str(program)])
    name = f"heatgui-{version('heatgui')}-{platform.system()}-{platform.machine()}".lower()
    print(shutil.make_archive(str(dist / name), "zip" if sys.platform == "win32" else "gztar", dist, "heatgui"))


def draw_icon(folder: Path) -> Path:
    """Draws the icon in the format that this system's programs carry."""
    image = QImage(1024, 1024, QImage.Format.Format_RGBA8888)
    image.fill(0)
    with QPainter(image) as painter:
        QSvgRenderer(str(ICON)).render(painter)
    path = folder / f"heatgui.{ {'win32': 'ico', 'darwin': 'icns'}.get(sys.platform, 'png') }"
    Image.frombytes("RGBA", (1024, 1024), bytes(image.constBits())).save(path)
    return path


if __name__ == "__main__":
    main()
