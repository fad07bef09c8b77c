import ezdxf
import pytest

from heatgui.formats import examples


@pytest.fixture
def write(tmp_path):
    def write(content, name="file.csv", encoding="utf-8"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return path

    return write


@pytest.fixture(scope="session")
def pouch():
    return examples.load("pouch")


@pytest.fixture
def dxf(tmp_path):
    def dxf(draw, units=4, version="R2010", form="asc"):
        document = ezdxf.new(version, units=units)
        draw(document.modelspace())
        document.saveas(tmp_path / "a.dxf", fmt=form)
        return tmp_path / "a.dxf"

    return dxf
