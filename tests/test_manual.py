"""The manual's examples run, and what it lists is what there is."""

import re
import shlex
from argparse import _SubParsersAction
from pathlib import Path

import pytest

import heatgui
from docs import make_reference
from heatgui.cli import main
from heatgui.cli.arguments import parser
from heatgui.formats import project

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def text(page):
    return (ROOT / "docs" / page).read_text("utf-8")


def blocks(page, language):
    found = re.findall(rf"```{language}\n(.*?)```", text(page), re.DOTALL)
    assert found
    return found


def test_the_python_examples(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec("\n".join(blocks("api.md", "python")), {})
    assert (tmp_path / "channel.dxf").exists()


def test_the_command_examples(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for line in "".join(blocks("commands.md", "console")).splitlines():
        assert main(shlex.split(line)[1:]) == 0, line


def test_the_project_example():
    (example,) = blocks("project-file.md", "json")
    assert heatgui.solve(project.loads(example)).channels[0].pressure_drop > 0


def test_the_reference_is_up_to_date():
    assert text("project-file.md") == make_reference.page(), "run python -m docs.make_reference"


def test_every_public_name_and_flag_is_described():
    assert [name for name in (*heatgui.__all__, *heatgui.Stop.__members__) if f"`{name}" not in text("api.md")] == []
    (commands,) = (action.choices for action in parser()._actions if isinstance(action, _SubParsersAction))
    flags = {flag for command in commands.values() for flag in command._option_string_actions} - {"-h", "--help"}
    assert [flag for flag in flags if f"`{flag}" not in text("commands.md")] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", page.read_text("utf-8")):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]
