"""Reading and writing whole files, with failures put into words."""

import errno
import os
import secrets
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from heatgui.errors import Fault, HeatguiError, InputError
from heatgui.messages import Complaint, Message

AnyPath = str | os.PathLike[str]
Progress = Callable[[float], None]  # told the fraction done; it may raise a HeatguiError to cancel

LARGEST_FILE = 500_000_000  # bytes

_CURES = {
    errno.ENOSPC: "free some space, or choose another disk",
    errno.EACCES: "close it in other programs, or choose another name or folder",
    errno.ENOENT: "check the name and the folder",
}


def quietly(fraction: float) -> None:
    """This is the Progress to pass when nobody watches."""


def read_bytes(path: AnyPath, limit: int = LARGEST_FILE, *, first: int = -1) -> bytes:
    """Reads the file's content, or its `first` so many bytes."""
    path = Path(path)
    try:
        _check_readable(path, limit)
        with path.open("rb") as file:
            return file.read(first)
    except FileNotFoundError:
        raise refusal("no_file", "{file} does not exist; {cure}", path, cure=_CURES[errno.ENOENT]) from None
    except (OSError, ValueError) as error:
        raise refusal("unreadable", "{file} cannot be read: {reason}", path, reason=_reason(error)) from None


def _check_readable(path: Path, limit: int) -> None:
    if path.is_dir():
        raise refusal("folder", "{file} is a folder; choose a file in it", path)
    size = path.stat().st_size
    if not path.is_file():
        raise refusal("special_file", "{file} is not an ordinary file; save its content to one", path)
    if size > limit:
        template = (
            "{file} has {megabytes:.0f} MB, and the limit for its kind is {limit:.0f} MB; "
            "export less of it, or at a lower resolution"
        )
        raise refusal("large_file", template, path.name, megabytes=size / 1e6, limit=limit / 1e6)
    if not size:
        raise refusal("empty_file", "{file} is empty; save or export it again", path.name)


def write_bytes(path: AnyPath, content: bytes) -> None:
    """Replaces the file in one step, so that a failure leaves the old one whole."""
    with _scratch_beside(path) as (scratch, target):
        with scratch.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):
            shutil.copymode(target, scratch)
        scratch.replace(target)


def check_writable(path: AnyPath) -> None:
    """Raises the InputError that writing would, as far as a trial can tell. It leaves nothing behind."""
    with _scratch_beside(path) as (scratch, _):
        scratch.write_bytes(b"trial")


@contextmanager
def _scratch_beside(path: AnyPath) -> Iterator[tuple[Path, Path]]:
    """Gives a free name in the folder of the file that the path leads to, and that file. The name is freed again."""
    try:
        target = Path(os.path.realpath(path))
        if target.exists() and not (target.is_file() and os.access(target, os.W_OK)):
            raise refusal("read_only", "{file} is read-only or not an ordinary file; choose another name", path)
        scratch = target.with_name(f".heatgui-{secrets.token_hex(6)}.tmp")
        try:
            yield scratch, target
        finally:
            with suppress(OSError):
                scratch.unlink()
    except (OSError, ValueError) as error:
        raise refusal("unwritable", "{file} cannot be written: {reason}", path, reason=_reason(error)) from None


def is_same_file(first: AnyPath, second: AnyPath) -> bool:
    """Tells whether two paths lead to one existing file, be it by links or on a disk that ignores case."""
    try:
        return Path(first).samefile(second)
    except (OSError, ValueError):
        return False


@contextmanager
def reading(kind: str) -> Iterator[None]:
    """Goes around another library's parser, which may raise anything at all on a damaged file."""
    try:
        yield
    except HeatguiError:
        raise
    except Exception as error:
        detail = " ".join(str(error).split())[:120] or type(error).__name__
        template = "cannot be read as {format} ({detail}); save or export it again"
        raise InputError(Complaint("damaged_file", template, format=kind, detail=detail)) from error


@contextmanager
def naming(path: AnyPath) -> Iterator[None]:
    """Puts the file's name before each fault that has neither a path nor a `file` among its fields."""
    try:
        yield
    except InputError as error:
        raise InputError(*(_named(fault, Path(path).name) for fault in error.faults)) from error.__cause__


def _named(fault: Fault, name: str) -> Fault:
    message = fault.message
    if not isinstance(message, Message):
        message = Complaint("", "{text}", text=message)
    if fault.path or "file" in message.fields:
        return fault
    subject = "{file} " if isinstance(message, Complaint) else "{file}: "
    return fault._replace(message=Message(message.kind, subject + message.template, file=name, **message.fields))


def refusal(kind: str, template: str, path: AnyPath, **fields: object) -> InputError:
    """Makes the error about a file, which the template calls {file}."""
    return InputError(Message(kind, template, file=os.fspath(path), **fields))


def _reason(error: Exception) -> str:
    if not isinstance(error, OSError):
        return str(error)
    cure = _CURES.get(error.errno or 0, "try another name or folder")
    return f"{(error.strerror or str(error)).lower()}; {cure}"
