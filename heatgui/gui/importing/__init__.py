"""The two import dialogs. They are modal, and show their own progress and errors."""

from pathlib import Path

from PySide6.QtWidgets import QWidget

from heatgui.design import Design

_TABLES = "*.csv *.tsv *.txt *.dat *.asc *.xlsx *.xlsm *.xls *.ods"
MAP_FILTER = (
    f"Maps ({_TABLES} *.steady *.npy *.npz *.mat *.h5 *.png *.tif *.tiff *.jpg *.jpeg *.bmp *.gif *.webp *.pgm);;"
    "All files (*)"
)
CURVE_FILTER = f"Drawings and points (*.dxf *.svg *.svgz *.sldcrv *.xyz *.pts {_TABLES});;All files (*)"


def import_map(parent: QWidget, design: Design, path: str | Path) -> Design | None:
    """The design with the map as its source or its target; None if the user cancels."""
    from heatgui.gui.importing.map_dialog import MapDialog

    return MapDialog(parent, design, Path(path)).ask()


def import_curves(parent: QWidget, design: Design, path: str | Path) -> Design | None:
    """The design with the chosen curves as its channels and keep-outs; None if the user cancels."""
    from heatgui.gui.importing.curve_dialog import CurveDialog

    return CurveDialog(parent, design, Path(path)).ask()
