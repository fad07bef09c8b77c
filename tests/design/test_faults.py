import pytest

from heatgui import Design, InputError
from tests.designs import channel, loop, square_plate

EIGHT = [[-0.5, -0.3], [0.5, 0.3], [0.5, -0.3], [-0.5, 0.3]]


def faults_with(changes):
    project = square_plate(loop()).to_data()
    for path, value in changes.items():
        *parents, last = (int(step) if step.isdigit() else step for step in path.split("."))
        part = project
        for step in parents:
            part = part[step]
        part[last] = value
    with pytest.raises(InputError) as raised:
        Design.from_data(project)
    return raised.value.faults


@pytest.mark.parametrize(
    ("path", "value", "said"),
    [
        ("plate.k", -1, "plate.k: must be greater than 0"),
        ("plate.k", True, "plate.k: must be a number"),
        ("plate.k", float("nan"), "plate.k: must be a finite number"),
        ("plate.x", [1, -1], "plate.x: must be [low, high]"),
        ("plate.x", [-1, 1000], "times as long as wide"),
        ("plate.thikness", 1, "did you mean 'thickness'?"),
        ("source.formula", "50 - z", "unknown name 'z'"),
        ("source.formula", "__import__('os')", "unknown function"),
        ("source.formula", "sqrt(x)", "source.formula: has no finite value"),
        ("source.formula", "9^9^9^9", "source.formula: has no finite value"),
        ("source.formula", "1,5", "write decimals with a point"),
        ("source.values", [[1, 2], [3]], "all rows of one length"),
        ("target.region", {"x": [2, 3], "y": [0, 1]}, "target.region: lies outside the plate"),
        ("channels.0.gamma", 0, "channels[0].gamma: must be greater than 0"),
        ("channels.0.gamma", None, "give it, or describe a duct"),
        ("channels.0.closed", False, "is not on an edge"),
        ("channels.0.points", [[0, 0]], "at least 3 different points"),
        ("channels.0.points", [[0, 0], [3, 0], [0, 0.5]], "leaves the plate"),
        ("channels.0.points", EIGHT, "crosses itself"),
        ("channels.0.coolant", {"T": 3}, "must have u0, or Ta and Tb"),
        ("limits.keep_out", [EIGHT], "limits.keep_out[0]: crosses itself"),
        ("optimizer.alpha", 3, "optimizer.L0: is missing"),
    ],
)
def test_a_bad_value_is_named(path, value, said):
    assert said in "\n".join(map(str, faults_with({path: value})))


def test_all_faults_come_together():
    faults = faults_with({"plate.k": 0, "objective": "best", "limits.max_length": -1})
    assert {fault.path for fault in faults} == {"plate.k", "objective", "limits.max_length"}


def test_channels_that_cross_are_placed():
    with pytest.raises(InputError) as raised:
        square_plate(channel([-1, 1]), channel([0.5 - 1j, 0.5 + 1j]))
    assert raised.value.faults[0].place == pytest.approx(0.5)


def test_a_design_is_a_value():
    design = square_plate(loop(), source={"values": [[1, 2], [3, 4]]})
    again = Design.from_data(design.to_data())
    assert again == design
    assert hash(again) == hash(design)
    assert design.replace(name="other") != design
