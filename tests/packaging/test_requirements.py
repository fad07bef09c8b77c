import ast
import re
import runpy
import sys
from importlib.metadata import packages_distributions
from pathlib import Path

ROOT = Path(__file__).parents[2]
OPTIONAL = {"OCP"}  # of the extra `step`
notices = runpy.run_path(str(ROOT / "packaging" / "notices.py"))


def test_all_that_heatgui_imports_is_required():
    imported = set()
    for source in (ROOT / "heatgui").rglob("*.py"):
        for node in ast.walk(ast.parse(source.read_text("utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                names = [node.module] if isinstance(node, ast.ImportFrom) else [each.name for each in node.names]
                imported |= {name.partition(".")[0] for name in names}
    required, owners = {package.name for package in notices["needed"]("heatgui")}, packages_distributions()
    outside = imported - sys.stdlib_module_names - {"heatgui"} - OPTIONAL
    assert not {name for name in outside if not required & set(owners.get(name, ()))}


def test_the_notices_name_each_package_and_none_is_under_the_gpl_alone():
    titles = re.findall(r"={100}\n(.* \d\S* \(.*\))\n", notices["text"]())
    assert {"numpy", "scipy", "ezdxf", "shiboken6"} <= {title.split()[0] for title in titles}
    assert not [title for title in titles if "GPL" in title and "LGPL" not in title]
