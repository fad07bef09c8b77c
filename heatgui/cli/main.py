"""Runs a command or opens the window, and turns errors into messages and exit statuses."""

import io
import os
import sys
from collections.abc import Sequence
from difflib import get_close_matches
from pathlib import Path

from heatgui.cli import printing
from heatgui.cli.arguments import COMMANDS, parser
from heatgui.errors import HeatguiError, InfeasibleError, InputError
from heatgui.solver import use_one_thread


def main(words: Sequence[str] | None = None) -> int:
    """Exits with 0; 2 for bad input; 1 when no design meets the limits; 130 when interrupted."""
    words = list(sys.argv[1:] if words is None else words)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a console may lack γ or °
            stream.reconfigure(errors="replace")
    use_one_thread()
    try:
        if not words or not (words[0] in COMMANDS or words[0].startswith("-")):
            return _open_window(words)
        arguments = parser().parse_args(words)
        printing.show(COMMANDS[arguments.command](arguments), arguments.json)
    except HeatguiError as error:
        print(error, file=sys.stderr)
        return 1 if isinstance(error, InfeasibleError) else 2
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:  # as after `| head`; Python would complain again when it flushes at exit
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0


def _open_window(words: list[str]) -> int:
    close = get_close_matches(words[0], COMMANDS, 1, 0.75) if words and not Path(words[0]).exists() else []
    if close or len(words) > 1:
        cure = f"did you mean '{close[0]}'?" if close else f"use {', '.join(COMMANDS)}, or name one file to open."
        raise InputError(f"'{words[0]}' is not a command; {cure}")
    from heatgui.gui.shell import preflight

    preflight.check()
    from heatgui.gui import app

    return app.run(words[0] if words else None)
