"""Reading and writing whole files, with failures put into words."""

import errno
import os
import secrets
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from heatgui.errors import HeatguiError, InputError

AnyPath = str | os.PathLike[str]
Progress = Callable[[float], None]  # told the fraction done; it may raise a HeatguiError to cancel

LARGEST_FILE = 500_000_000  # bytes

_CURES = {
    errno.ENOSPC: "free some space, or choose another disk",
    errno.EACCES: "close it in other programs, or choose another name or folder",
    errno.ENOENT: "check the name and the folder",
}


def quietly(fraction: float) -> None:
    """The Progress that nobody watches."""


def read_bytes(path: AnyPath, limit: int = LARGEST_FILE, *, first: int = -1) -> bytes:
    """The file's content, or its `first` so many bytes."""
    path = Path(path)
    try:
        if path.is_dir():
            raise InputError(f"{path} is a folder; choose a file in it")
        size = path.stat().st_size
        if not path.is_file():
            raise InputError(f"{path} is not an ordinary file; save its content to one")
        if size > limit:
            raise InputError(
                f"{path.name} has {size / 1e6:.0f} MB, and the limit for its kind is {limit / 1e6:.0f} MB; "
                "export less of it, or at a lower resolution"
            )
        if not size:
            raise InputError(f"{path.name} is empty; save or export it again")
        with path.open("rb") as file:
            return file.read(first)
    except FileNotFoundError:
        raise InputError(f"{path} does not exist; {_CURES[errno.ENOENT]}") from None
    except (OSError, ValueError) as error:
        raise InputError(f"{path} cannot be read: {_reason(error)}") from None


def write_bytes(path: AnyPath, content: bytes) -> None:
    """Replaces the file in one step, so that a failure leaves the old one whole."""
    target = Path(os.path.realpath(path))
    scratch = target.with_name(f".heatgui-{secrets.token_hex(6)}.tmp")
    try:
        if target.exists() and not (target.is_file() and os.access(target, os.W_OK)):
            raise InputError(f"{path} is read-only or not an ordinary file; choose another name")
        with scratch.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):
            shutil.copymode(target, scratch)
        scratch.replace(target)
    except OSError as error:
        raise InputError(f"{path} cannot be written: {_reason(error)}") from None
    finally:
        with suppress(OSError):
            scratch.unlink()


@contextmanager
def reading(kind: str) -> Iterator[None]:
    """Around another library's parser, which may raise anything at all on a damaged file."""
    try:
        yield
    except HeatguiError:
        raise
    except Exception as error:
        detail = " ".join(str(error).split())[:120] or type(error).__name__
        raise InputError(f"cannot be read as {kind} ({detail}); save or export it again") from error


@contextmanager
def naming(path: AnyPath) -> Iterator[None]:
    """Puts the file's name before the messages that lack it."""
    name = Path(path).name
    try:
        yield
    except InputError as error:
        named = (
            fault if fault.path or name in fault.message else fault._replace(message=f"{name} {fault.message}")
            for fault in error.faults
        )
        raise InputError(*named) from error.__cause__


def _reason(error: Exception) -> str:
    if not isinstance(error, OSError):
        return str(error)
    cure = _CURES.get(error.errno or 0, "try another name or folder")
    return f"{(error.strerror or str(error)).lower()}; {cure}"
