"""The design as a STEP file: the metal as one solid, and each channel's coolant as another."""

from importlib.util import find_spec

from heatgui.design import Design
from heatgui.errors import InputError
from heatgui.messages import Message


def check_installed() -> None:
    """Raises InputError if OpenCASCADE is missing."""
    if find_spec("OCP") is None:
        template = (
            "A STEP file needs OpenCASCADE, which is not installed; "
            'add it with: pip install "cadquery-ocp-novtk>=8". A DXF holds the same walls, ready to extrude'
        )
        raise InputError(Message("needs_opencascade", template))


def check_design(design: Design) -> None:
    """Raises InputError unless the design says how each channel is built."""
    for number, channel in enumerate(design.channels, 1):
        if not (channel.duct and channel.duct.build):
            template = (
                "Channel {number} is only a line, and so cannot be made a solid; "
                "give it a duct with a build: milled, stamped or tube"
            )
            raise InputError(Message("needs_build", template, number=number))


def content(design: Design) -> bytes:
    """The file. Raises InputError if a solid does not come out valid, so that no broken one is handed over."""
    from heatgui.formats.exports import solids

    try:
        return solids.as_step(solids.build(design))
    except Exception as error:  # OpenCASCADE's failures have no common base but this
        template = (
            "The plate and its ducts do not come out as valid solids; look for ducts that touch each other, a hole or "
            "an edge, and for bends that are tighter than half the duct's width. A DXF can still be exported"
        )
        raise InputError(Message("not_solid", template)) from error
