"""The laws of the flow against OpenFOAM's ducts: python -m tests.benchmarks.ducts [--each] [--fit PART ...]

With --fit, the constants of those parts are fitted anew to the ducts marked "fitted", and printed for flow/fitted.py.
"""

import argparse

import numpy as np
from fluids.friction import helical_laminar_fd_White
from scipy.optimize import least_squares

from heatgui.flow.fitted import FIT, ByShape, Fit
from tests.benchmarks.timing import table
from tests.flow.channels import coil_friction
from tests.flow.simulated import simulated

# A constant stays the same for all shapes unless the data say otherwise: these weigh round, linear and quadratic.
SHAPE_PENALTIES = np.array([0.5, 0.05, 0.1])
WEIGHTS = {"fitted": 1, "optimized, fitted": 2}  # an optimizer seeks out the shapes on which the laws are too kind
DRIFT_PENALTY = 0.02  # on the logarithm's change from the present value, for what the data leave open
PIPE_ENTRANCE = 1.3  # the dynamic pressures that a laminar flow loses in developing
COILS = [(1500, 50), (500, 12), (1500, 6), (300, 60), (2000, 1000)]  # Re, and the radius in diameters


def handbook_misfit(fit):
    """Long pipes tell a bend's friction from the entrance's, which the short simulated ducts cannot."""
    coils = [coil_friction(Re, radius, fit) / helical_laminar_fd_White(Re, 1, 2 * radius) for Re, radius in COILS]
    return 4 * np.log([*coils, fit.entrance.round / PIPE_ENTRANCE])


def friction_misfit(duct, fit):
    """The drop within a bend counts little, since the profile's momentum takes up pressure there and gives it back."""
    errors = duct.drop_errors(fit)
    return np.append(0.4 * errors[3::2], 4 * errors[-1])


def film_misfit(duct, fit):
    """The mean γ of the whole duct, that up to each station, and that between stations."""
    errors = duct.gamma_errors(fit)
    units = duct.transfer_units[:, 1::2]
    local = np.log(np.diff((1 + errors[:, 1::2]) * units) / np.diff(units))
    return np.concatenate([1.8 * errors[:, -1], 0.7 * errors[:, 3::2].ravel(), 0.45 * local.ravel()])


def junction_misfit(duct, fit):
    return np.concatenate([4 * duct.drop_errors(fit), 2 * duct.gamma_errors(fit).ravel(), 3 * duct.share_errors(fit)])


def constants_from(first, last):
    return Fit._fields[Fit._fields.index(first) : Fit._fields.index(last) + 1]


PARTS = {
    "friction": (constants_from("stirring", "entrance_growth"), friction_misfit),
    "film": (constants_from("leveque", "returning_sweep"), film_misfit),
    "junctions": (constants_from("momentum", "keeping"), junction_misfit),
}


def unknowns_of(value):
    if isinstance(value, ByShape):
        return [np.log(value.square), np.log(value.round / value.square), value.linear, value.quadratic]
    return [np.log(value)]


def constant_of(unknowns):
    size, *by_shape = unknowns.tolist()
    if not by_shape:
        return np.exp(size)
    return ByShape(np.exp(size + by_shape[0]), np.exp(size), *by_shape[1:])


def refitted(fit, part):
    names, misfit = PARTS[part]
    ducts = [duct for duct in simulated(*WEIGHTS) if bool(duct.channel.branches) == (part == "junctions")]
    rows = [unknowns_of(getattr(fit, name)) for name in names]
    start = np.concatenate(rows)
    ends = np.cumsum([len(row) for row in rows])[:-1]

    def fit_at(x):
        return fit._replace(**dict(zip(names, map(constant_of, np.split(x, ends)), strict=True)))

    def residuals(x):
        trial = fit_at(x)
        shapes = [SHAPE_PENALTIES * row[1:] for row in np.split(x, ends) if len(row) > 1]
        pipes = handbook_misfit(trial) if part == "friction" else []
        return np.concatenate(
            [DRIFT_PENALTY * (x - start), *shapes, pipes, *(WEIGHTS[duct.use] * misfit(duct, trial) for duct in ducts)]
        )

    return fit_at(least_squares(residuals, start, ftol=5e-3).x)


def written(value):
    if isinstance(value, ByShape):
        return f"ByShape({', '.join(map(written, value))})"
    return str(float(f"{value:.3g}"))


def spread(errors):
    return f"{np.sqrt(np.mean(np.square(errors))):.1%} ({max(errors, key=abs):+.1%})"


def report(fit, each):
    groups = {}
    for duct in simulated():
        kind = "ladders" if duct.channel.branches else "lines"
        errors = (duct.gamma_errors(fit)[:, -1], duct.drop_errors(fit)[-1])
        groups.setdefault((kind, duct.use), []).append((duct, *errors))
    rows = []
    for (kind, use), members in sorted(groups.items()):
        ducts, gammas, drops = zip(*members, strict=True)
        shares = f"{max(abs(duct.share_errors(fit)).max() for duct in ducts):.3f}" if kind == "ladders" else ""
        rows.append((kind, use, len(ducts), spread(np.concatenate(gammas)), spread(drops), shares))
    table(["Ducts", "Use", "Count", "γ: rms (worst)", "Drop: rms (worst)", "Share: worst"], rows)
    if each:
        rows = [
            (duct.name, duct.use, ", ".join(f"{error:+.1%}" for error in gammas), f"{drop:+.1%}")
            for members in groups.values()
            for duct, gammas, drop in members
        ]
        table(["Duct", "Use", "γ at each Prandtl number", "Drop"], rows)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--each", action="store_true", help="list every duct")
    parser.add_argument("--fit", nargs="+", choices=PARTS, default=[])
    options = parser.parse_args()
    constants = FIT
    for chosen in options.fit:
        constants = refitted(constants, chosen)
        print(*(f"    {name}={written(getattr(constants, name))}," for name in PARTS[chosen][0]), sep="\n")
    report(constants, options.each)
