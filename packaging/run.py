"""Sets heatgui up in a private environment, the first time, and runs it. Needs only Python 3.11 or newer.

    python3 packaging/run.py              open the window
    python3 packaging/run.py WORDS...     run `heatgui WORDS...`
    python3 packaging/run.py --test       run the tests; further words go to pytest
    python3 packaging/run.py --bundle     build the stand-alone application in dist/

The environment is in your cache folder, or in $HEATGUI_ENVIRONMENT. Deleting it undoes everything.
"""

# An old Python must get as far as the message about its age, so the syntax here is that of 3.6.

import hashlib
import os
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
OLDEST_PYTHON = (3, 11)
EXTRAS = {"--test": "test", "--bundle": "bundle"}

# Run in the environment: it names the system's missing libraries, over which Qt would abort.
_CHECK_QT = """
import sys
from heatgui.errors import HeatguiError
from heatgui.gui.shell import preflight
try:
    preflight.check()
except HeatguiError as error:
    sys.exit(f"{error}\\nThen run this command again.")
"""


class Stopped(Exception):
    """Its text tells the user what to do."""


def main(words: "list[str]") -> int:
    if words[:1] in (["-h"], ["--help"]):
        print(__doc__)
    if sys.version_info < OLDEST_PYTHON:
        raise Stopped(
            f"heatgui needs Python 3.11 or newer, and this is {sys.version.split()[0]}. "
            "Install a newer one, from your system's packages or python.org, and run this command with it."
        )
    extra = EXTRAS.get(words[0]) if words else None
    python = prepare(environment(), extra)
    if extra is None:
        return call([python, "-P", "-m", "heatgui", *words])  # -P: nothing is imported from the current folder
    variables = {**os.environ, "QT_QPA_PLATFORM": "offscreen"}
    task = ["-m", "pytest"] if extra == "test" else [ROOT / "packaging" / "bundle.py"]
    return call([python, "-c", _CHECK_QT], env=variables, cwd=ROOT) or call(
        [python, *task, *words[1:]], env=variables, cwd=ROOT
    )


def environment() -> Path:
    """One for each checkout and each Python."""
    chosen = os.environ.get("HEATGUI_ENVIRONMENT")
    if chosen:
        return Path(chosen).absolute()
    usual = Path.home() / ("Library/Caches" if sys.platform == "darwin" else ".cache")
    cache = Path(os.environ.get("LOCALAPPDATA" if os.name == "nt" else "XDG_CACHE_HOME") or usual)
    return cache / "heatgui" / _digest(ROOT, os.path.realpath(sys.executable), sys.version)


def prepare(folder: Path, extra: "str | None") -> Path:
    """The environment's Python, with all that is needed installed. What was cut short is taken up again."""
    python = folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    stamp = folder / f"installed-{extra or 'heatgui'}"
    wanted = _digest(ROOT, (ROOT / "pyproject.toml").read_bytes())
    if python.exists() and stamp.exists() and stamp.read_text() == wanted:
        return python
    print(f"Setting heatgui up in {folder}. This takes a minute or two, once.", file=sys.stderr, flush=True)
    pip = _pip(folder, python)
    target = f".[{extra}]" if extra else "."
    options = ["--disable-pip-version-check", "--no-input", "--prefer-binary", "--progress-bar=off"]
    if call([*pip, "install", *options, "--editable", target], cwd=ROOT, stdout=sys.stderr):
        raise Stopped(
            "The packages could not be installed; pip's reason is above. Check the network connection and that "
            "1 GB are free, and run this command again."
        )
    for done in {stamp, folder / "installed-heatgui"}:
        done.write_text(wanted)
    return python


def call(command: list, **options) -> int:
    """Ctrl-C is left to the program, which may still have its best design to write."""
    with subprocess.Popen([str(word) for word in command], **options) as process:
        before = {
            signal.SIGINT: signal.signal(signal.SIGINT, signal.SIG_IGN),
            signal.SIGTERM: signal.signal(signal.SIGTERM, lambda *_: process.terminate()),
        }
        status = process.wait()
    for number, handler in before.items():
        signal.signal(number, handler)
    return status if status >= 0 else 128 - status


def _pip(folder: Path, python: Path) -> list:
    """Makes the environment if need be, and returns the command that installs into it."""
    if python.exists() and not _failure([python, "-m", "pip", "--version"]):
        return [python, "-m", "pip"]
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise Stopped(
            f"{folder} cannot be made: {error.strerror}. Set HEATGUI_ENVIRONMENT to a folder that you may write to."
        ) from None
    venv = [sys.executable, "-m", "venv"]
    reason = _failure([*venv, folder])
    if not reason:
        return [python, "-m", "pip"]
    # Debian packages venv's copy of pip apart. The system's own pip, if there is one, can do its job.
    borrowed = [sys.executable, "-m", "pip", "--python", python]
    if not _failure([*venv, "--without-pip", folder]) and not _failure([*borrowed, "--version"]):
        return borrowed
    raise Stopped(
        f"This Python could not make an environment with pip in it ({reason}).\n"
        f"On Debian or Ubuntu:  sudo apt install python{sys.version_info[0]}.{sys.version_info[1]}-venv\n"
        "On Fedora:  sudo dnf install python3-pip\n"
        "Then run this command again."
    )


def _failure(command: list) -> str:
    """The start of what the command says if it fails, or else nothing."""
    done = subprocess.run([str(word) for word in command], capture_output=True, text=True, errors="replace")
    said = " ".join((done.stderr + done.stdout).split()).partition(". ")[0][:200]
    return (said or f"exit status {done.returncode}") if done.returncode else ""


def _digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:12]


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except Stopped as stop:
        print(stop, file=sys.stderr)
        sys.exit(2)
    except KeyboardInterrupt:
        sys.exit(130)
