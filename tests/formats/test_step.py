"""The STEP file, read back by Netgen in a process of its own, and held against volumes worked out by hand."""

import json
import subprocess
import sys
from importlib.util import find_spec
from math import acos, pi, sqrt

import pytest

from heatgui.errors import InputError
from heatgui.formats.exports import export, step
from tests.formats.drawn import FLAT, HOLES, ROUND, ROUNDED, design_of, polyline

READ_BACK = """
import json, sys
from netgen.occ import OCCGeometry
found = {}
for path in sys.argv[1:]:
    solids = OCCGeometry(path).shape.solids
    found[path] = [solid.mass for solid in solids]
    if path.endswith("milled.step"):
        found["elements"] = len(OCCGeometry(solids[1]).GenerateMesh(maxh=8).Elements3D())
print(json.dumps(found))
"""

# Lengths are in mm.
SHEET = 300 * 200 - (400 - 100 * pi) - 50 * pi - 9 * pi - 80
FILLETS = 840 - 4 * 24 + 24 * pi
HEADERS = 690 - 60 + 15 * pi
WAVE = design_of("wave").length * 1e3
FACE = 500 - 80 + 20 * pi


def ladder(shell):
    """The area of the ladder's duct, widened on each side."""
    return (8 + 2 * shell) * HEADERS + (4 + 8 + 10 + 6 * shell) * (150 - 8 - 2 * shell)


def cap(radius, height):
    """The area of a circle beyond a chord, this far from its centre."""
    return radius**2 * acos(height / radius) - height * sqrt(radius**2 - height**2)


CASES = {  # the channel, its duct, the thickness; and the volumes of the fluid and of what stands out of the back
    "milled": ("fillets", FLAT | {"build": "milled"}, 8, 16 * FILLETS, 0),
    "free-form": ("wave", FLAT | {"build": "milled", "cover": 0.006}, 8, 16 * WAVE, 0),
    "stamped": ("ladder", FLAT | {"build": "stamped"}, 2, 2 * ladder(0), 2 * ladder(1)),
    "drilled": ("ladder", ROUND | {"build": "milled"}, 8, 4 * pi * HEADERS + (1 + 4 + 6.25) * pi * (150 - 3.3), 0),
    "tube": ("fillets", ROUND | {"build": "tube", "cover": 0.001}, 4, 4 * pi * FILLETS, cap(2.4, 0.6) * FILLETS),
    "round and free-form": ("wave", ROUND | {"build": "milled"}, 8, 4 * pi * WAVE, 0),
    "face": ("face", FLAT | {"build": "milled"}, 8, 2 * (8 * FACE + 16 * pi) + 2 * 3 * pi * 3.2**2, 0),
}

needs_both = pytest.mark.skipif(not (find_spec("OCP") and find_spec("netgen")), reason="needs the extras step and test")


@pytest.fixture(scope="module")
def read_back(tmp_path_factory):
    folder = tmp_path_factory.mktemp("step")
    paths = {name: folder / f"{name}.step" for name in CASES}
    for name, (channel, duct, thickness, *_) in CASES.items():
        export(design_of(channel, duct, thickness / 1e3, outline=ROUNDED, holes=HOLES), paths[name])
    done = subprocess.run(
        [sys.executable, "-c", READ_BACK, *paths.values()], capture_output=True, text=True, check=True
    )
    found = json.loads(done.stdout.splitlines()[-1])
    return {name: found[str(path)] for name, path in paths.items()} | {"elements": found["elements"]}


@needs_both
@pytest.mark.parametrize("name", CASES)
def test_the_solids_have_the_volumes_of_the_design(read_back, name):
    _, _, thickness, fluid, standing_out = CASES[name]
    metal, found = read_back[name]
    assert found == pytest.approx(fluid, rel=5e-3)
    assert metal + found == pytest.approx(SHEET * thickness + standing_out, rel=1e-4)


@needs_both
def test_the_fluid_can_be_meshed(read_back):
    assert read_back["elements"] > 100


@needs_both
def test_the_export_prints_nothing(tmp_path, capfd):
    export(design_of("corners").replace(channels=()), tmp_path / "bare.stp")
    assert "MANIFOLD_SOLID_BREP('metal'" in (tmp_path / "bare.stp").read_text()
    assert capfd.readouterr() == ("", "")


@needs_both
def test_ducts_that_run_into_each_other_are_refused(tmp_path):
    design = design_of("corners", FLAT | {"build": "stamped"})
    beside = design.channels[0].replace(**polyline((0, 25), (300, 25)))
    with pytest.raises(InputError, match="ducts that touch"):
        export(design.replace(channels=[*design.channels, beside]), tmp_path / "a.step")


@needs_both
def test_a_channel_without_a_build_is_refused(tmp_path):
    with pytest.raises(InputError, match="milled, stamped or tube"):
        export(design_of("corners"), tmp_path / "a.step")


def test_without_the_library_the_message_says_how_to_get_it(tmp_path, monkeypatch):
    monkeypatch.setattr(step, "find_spec", lambda name: None)
    with pytest.raises(InputError, match="pip install"):
        export(design_of("corners", FLAT | {"build": "milled"}), tmp_path / "a.step")
