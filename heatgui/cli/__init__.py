"""The `heatgui` command."""

from heatgui.cli.main import main

__all__ = ["main"]
