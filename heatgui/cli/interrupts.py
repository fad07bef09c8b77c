"""What Ctrl-C does at each stage of a command. It imports only the standard library, to act from the start."""

import os
import signal
from contextlib import suppress
from threading import current_thread, main_thread
from typing import Any, Self

INTERRUPTED = 130  # the exit status


def exit_at_once() -> None:
    """Makes Ctrl-C end the program, for as long as there is nothing to lose.

    KeyboardInterrupt would not do: a library that is being imported may swallow it, or turn it into another error.
    """
    _handle(lambda *_: os._exit(INTERRUPTED))


def ignore() -> None:
    """Makes Ctrl-C do nothing, for when the work is done and Python shuts down."""
    _handle(signal.SIG_IGN)


class CtrlC:
    """Within its `with` block, Ctrl-C asks a run to stop, and only pressing it twice gives up the writing of files."""

    def __init__(self) -> None:
        self.has_given_up = False
        self._presses = 0
        self._is_writing = False

    def __enter__(self) -> Self:
        self._earlier_handler = _handle(self._answer)
        return self

    def __exit__(self, *_: object) -> None:
        if self._earlier_handler is not None:
            _handle(self._earlier_handler)

    def was_pressed(self) -> bool:
        return self._presses > 0

    def begin_writing(self) -> None:
        self._presses = 0
        self._is_writing = True

    def end_writing(self) -> None:
        self._is_writing = False

    def _answer(self, *_: object) -> None:
        self._presses += 1
        if not self._is_writing:
            return
        if self._presses > 1:
            self.has_given_up = True
            self._is_writing = False
            raise KeyboardInterrupt
        with suppress(OSError):  # print() fails if it is what the signal interrupted
            os.write(2, b"The files are being written. Press Ctrl-C again to give up the rest.\n")


def _handle(handler: Any) -> Any:
    """Sets the handler of Ctrl-C, which only the main thread may, and gives the earlier one."""
    return signal.signal(signal.SIGINT, handler) if current_thread() is main_thread() else None
