"""Heat and temperature maps.

A MapFile holds layers (sheets, variables, pictures). MapChoices say how to read one into a Field, which has
the file's own values and units. `meaning` turns a Field into a design's source or target.
"""

from heatgui.formats.maps.choices import MapChoices
from heatgui.formats.maps.field import Field
from heatgui.formats.maps.map_file import MapFile

__all__ = ["Field", "MapChoices", "MapFile"]
