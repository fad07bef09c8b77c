"""The design as a STEP file: the metal as one solid, and each channel's coolant as another."""

from importlib.util import find_spec

from heatgui.design import Design
from heatgui.errors import HeatguiError, InputError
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
    from heatgui.formats.exports import modeller, solids

    try:
        metal, fluids = solids.build(design)
    except HeatguiError:
        raise
    except Exception as error:  # OpenCASCADE's failures have no common base but this
        raise _not_solid("metal") from error
    named = {}
    for name, shape in [("metal", metal), *((f"fluid {number}", fluid) for number, fluid in enumerate(fluids, 1))]:
        parts = modeller.solids_of(shape)
        if len(parts) != 1 or not modeller.is_valid(parts[0]) or modeller.volume(parts[0]) <= 0:
            raise _not_solid(name)
        named[name] = parts[0]
    return modeller.as_step(named)


def _not_solid(name: str) -> InputError:
    template = (
        "The {name} does not come out as one valid solid; look for ducts that touch each other or an edge, "
        "and for bends that are tighter than half the duct's width. A DXF can still be exported"
    )
    return InputError(Message("not_solid", template, name=name))
