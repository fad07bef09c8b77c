"""`python -m heatgui` is the `heatgui` command."""

from heatgui.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
