"""The licences of all that goes into the stand-alone application, gathered from what is installed."""

import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from importlib.metadata import Distribution, PackageNotFoundError, distribution
from pathlib import Path

_INTRODUCTION = """heatgui is built with the software below, each part under its own licence.

Qt, PySide6, Shiboken, GEOS, Open CASCADE Technology and some of the system's libraries are used under the GNU
Lesser General Public License. They are unchanged, and are separate files in this application's folder, which you may
replace. Their source is published by their projects, under the names and versions given here."""
_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice|patents", re.IGNORECASE)
_SHARED_TEXTS = Path("/usr/share/common-licenses")


def text(libraries: Iterable[Path] = ()) -> str:
    """Gives the notices. Of `libraries`, the bundle's binary files, those from Debian's packages bring their own."""
    homes = (Path(sysconfig.get_path("stdlib")), Path(sys.base_prefix))
    python = [path for home in homes if (path := home / "LICENSE.txt").is_file()][:1]
    sections = {f"Python {sys.version.split()[0]} (PSF-2.0)": _read(python)}
    for package in needed("heatgui")[1:]:
        about = package.metadata
        kinds = [line.rpartition(":: ")[2] for line in about.get_all("Classifier", []) if line.startswith("License")]
        kind = about.get("License-Expression") or ", ".join(kinds) or about.get("License", "")[:100]
        files = [Path(file.locate()) for file in package.files or () if _is_licence(str(file))]
        sections[f"{package.name} {package.version} ({kind})"] = _read(files) or about.get("License", "")
    for name in _system_packages(libraries):
        sections[f"{name} (from the system)"] = _read([Path("/usr/share/doc", name, "copyright")])
    for name in ("LGPL-2.1", "LGPL-3", "GPL-3"):  # the LGPL 3 is written as an addition to the GPL 3
        if (_SHARED_TEXTS / name).is_file():
            sections[f"The text of the {name}"] = _read([_SHARED_TEXTS / name])
    return "\n\n".join([_INTRODUCTION, *(f"{'=' * 100}\n{title}\n\n{body}" for title, body in sections.items())])


def needed(name: str) -> list[Distribution]:
    """Lists the package, and then all that it requires on this system."""
    found: dict[str, Distribution] = {}
    waiting = [name]
    while waiting:
        try:
            package = distribution(waiting.pop(0))
        except PackageNotFoundError:  # one that another system or Python requires
            continue
        if found.setdefault(package.name, package) is package:
            required = (line for line in package.requires or () if _is_shipped(line))
            waiting += (re.split(r"[^\w.-]", line)[0] for line in required)
    return list(found.values())


def _is_shipped(requirement: str) -> bool:
    """Of the optional requirements, only those of heatgui's STEP export go into the application."""
    marker = requirement.partition(";")[2]
    return "extra" not in marker or bool(re.search(r"""extra == ["']step["']""", marker))


def _is_licence(path: str) -> bool:
    return bool(_LICENCE_FILE.search(path)) and not path.endswith((".py", ".pyc", ".pyi", ".so", ".pyd"))


def _read(files: Iterable[Path]) -> str:
    return "\n\n".join(dict.fromkeys(file.read_text("utf-8", "replace").strip() for file in files if file.is_file()))


def _system_packages(libraries: Iterable[Path]) -> Iterator[str]:
    patterns = [f"*/{path.name}" for path in libraries if path.as_posix().startswith(("/usr/lib/", "/lib/"))]
    if patterns and shutil.which("dpkg-query"):
        owners = subprocess.run(["dpkg-query", "--search", *patterns], capture_output=True, text=True).stdout
        yield from sorted({line.partition(":")[0] for line in owners.splitlines()})
