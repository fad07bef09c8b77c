"""Where the stand-alone application starts."""

import multiprocessing
import os
import sys

if __name__ == "__main__":
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:  # as in a windowed program on Windows
            setattr(sys, name, open(os.devnull, "w"))  # noqa: PTH123, SIM115
    multiprocessing.freeze_support()  # a search's workers are this program, started again

    from heatgui.cli import main

    sys.exit(main())
