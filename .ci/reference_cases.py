"""Copies the reference cases without those that contradict themselves: reference_cases.py FROM TO

tests/solver/test_networks.py holds both of them to the same figures, with their inputs corrected.
"""

import json
import shutil
import sys
from pathlib import Path

LEFT_OUT = {
    "canopy": "its flow rate, 6.2e-9 m³/s, would warm the water by 7700 K; the published one is 6.2e-6",
    "panel-published-start": "its pressure drop holds for the viscosity at 53.5 °C, and its file has that at 40.7 °C",
}

source, copy = map(Path, sys.argv[1:])
shutil.copytree(source, copy, copy_function=shutil.copyfile)
for folder in (copy, *(path for path in copy.rglob("*") if path.is_dir())):
    folder.chmod(0o755)
groups = json.loads((copy / "plates.json").read_text(encoding="utf-8"))
for name, reason in LEFT_OUT.items():
    groups["networks"].pop(name, None)
    print(f"left out  networks/{name}: {reason}")
(copy / "plates.json").write_text(json.dumps(groups), encoding="utf-8")
