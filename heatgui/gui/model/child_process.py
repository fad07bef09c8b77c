"""Work that would freeze the window even on a thread, since it never lets go of Python's lock."""

import multiprocessing
import signal
from collections.abc import Callable
from multiprocessing.connection import Connection
from typing import Any

from heatgui.errors import HeatguiError
from heatgui.messages import Message

_LOOK_EVERY = 0.05  # s


def result_of(function: Callable[[Any], bytes], argument: Any, cancelled: Callable[[], bool]) -> bytes | None:
    """Calls the function in a process of its own, and raises what it raises. Gives None once it is cancelled."""
    context = multiprocessing.get_context("spawn")
    receiver, sender = context.Pipe(duplex=False)
    process = context.Process(target=_answer, args=(sender, function, argument), daemon=True)
    process.start()
    sender.close()
    try:
        while not receiver.poll(_LOOK_EVERY):
            if cancelled():
                return None
        answer = receiver.recv()
    except (EOFError, BrokenPipeError):
        template = "the work ended without a result, perhaps for lack of memory; free some, and try again"
        raise HeatguiError(Message("process_died", template)) from None
    finally:
        process.kill()
        process.join()
        receiver.close()
    if isinstance(answer, Exception):
        raise answer
    return answer


def _answer(sender: Connection, function: Callable[[Any], bytes], argument: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the window's to answer
    try:
        sender.send(function(argument))
    except Exception as error:
        sender.send(error)
