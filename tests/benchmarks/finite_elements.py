"""The peer: J of a design with one smooth channel, by NGSolve's curved high-order triangles."""

import ast
import operator
from itertools import pairwise, product
from typing import NamedTuple

import ngsolve as ng
import numpy as np
from netgen import geom2d, occ

from heatgui.design import FlowingCoolant, RampCoolant
from heatgui.geometry.arrays import cross

ng.SetNumThreads(1)
ng.ngsglobals.msg_level = 0

OPERATORS = {ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Div: operator.truediv}


class Settings(NamedTuple):
    mesher: str  # "arcs": netgen's own 2-D mesher, on a chain of conic arcs; "spline": OpenCASCADE, on one spline
    pieces: int  # arcs, or points of the spline
    order: int
    cells: int  # along the plate's longer side


def candidates(design):
    bends = design.channels[0].curve.table[2][-1]  # radians in all
    arcs = [("arcs", max(4, round(bends * density))) for density in (0.6, 1, 1.5, 2, 3, 4, 6)]
    splines = [("spline", round(bends * density)) for density in (2, 3, 6, 12)]
    return [
        Settings(*way, order, cells) for way, order, cells in product(arcs + splines, (2, 3, 4, 5, 6), (1, 2, 3, 5, 8))
    ]


def coefficient(formula):
    def convert(node):
        match node:
            case ast.Constant(value):
                return ng.CF(value)
            case ast.Name(name):
                return {"x": ng.x, "y": ng.y, "pi": ng.CF(np.pi)}[name]
            case ast.UnaryOp(ast.USub(), operand):
                return -convert(operand)
            case ast.BinOp(base, ast.Pow(), ast.Constant(power)):
                return convert(base) ** power
            case ast.BinOp(left, op, right):
                return OPERATORS[type(op)](convert(left), convert(right))
            case ast.Call(ast.Name(name), [argument]):
                return {"sin": ng.sin, "cos": ng.cos, "exp": ng.exp}[name](convert(argument))

    return convert(ast.parse(str(formula).replace("^", "**"), mode="eval").body).Compile()


class Peer:
    """What does not change with the mesh is set up once, and the channel's geometry is handed over for free."""

    def __init__(self, design, settings):
        self.design, self.settings, self.channel = design, settings, design.channels[0]
        self.source, self.target = coefficient(design.source.formula), coefficient(design.target.temperature)
        curve = self.channel.curve
        t, s, turning = curve.table
        effort = s / s[-1] + 2 * turning / turning[-1]
        at = np.interp(np.linspace(0, effort[-1], settings.pieces + 1), effort, t)
        if settings.mesher == "arcs":  # an arc cannot change its sense of turning
            bend = curve.curvature(t)
            flips = np.flatnonzero(bend[1:] * bend[:-1] < 0)
            for flip in t[flips] + np.diff(t)[flips] * bend[flips] / (bend[flips] - bend[flips + 1]):
                nearest = abs(at - flip).argmin()
                at[nearest] = flip if 0 < nearest < len(at) - 1 else at[nearest]
        self.z, self.heading = curve(at), curve(at, 1)

    def arcs(self):
        geometry, box, z, heading = geom2d.SplineGeometry(), self.design.plate.box, self.z, self.heading

        def point(place):
            return geometry.AppendPoint(place.real, place.imag)

        stops = [point(place) for place in (z[:-1] if self.channel.closed else z)]
        for i, (first, last) in enumerate(pairwise(stops + stops[: self.channel.closed])):
            chord = z[i + 1] - z[i]
            reach = cross(chord, heading[i + 1]) / (cross(heading[i], heading[i + 1]) or np.inf)
            middle = z[i] + reach * heading[i] if 0 < reach < abs(chord) else z[i] + chord / 2
            geometry.Append(["spline3", first, point(middle), last], leftdomain=1, rightdomain=1, bc="channel")
        outline = [(corner, point(corner)) for corner in box.corners]
        outline += [] if self.channel.closed else [(z[0], stops[0]), (z[-1], stops[-1])]
        outline.sort(key=lambda stop: np.angle(stop[0] - box.centre))
        for (_, first), (_, last) in pairwise(outline + outline[:1]):
            geometry.Append(["line", first, last], leftdomain=1, rightdomain=0, bc="edge")
        return geometry

    def spline(self):
        box, closed = self.design.plate.box, self.channel.closed
        edge = occ.SplineInterpolation(
            [occ.Pnt(z.real, z.imag, 0) for z in self.z[: len(self.z) - closed]], periodic=closed
        )
        edge.name = "channel"
        plate = occ.MoveTo(box.x0, box.y0).Rectangle(box.width, box.height).Face()
        return occ.OCCGeometry(occ.Glue([plate, edge]), dim=2)

    def J(self):
        mesher, _, order, cells = self.settings
        box, channel, coolant = self.design.plate.box, self.channel, self.channel.coolant
        longest = max(box.width, box.height) / cells
        loose = {"curvaturesafety": 0.5, "segmentsperedge": 0.1} if mesher == "arcs" else {}
        mesh = ng.Mesh(getattr(self, mesher)().GenerateMesh(maxh=longest, grading=0.9, optsteps2d=1, **loose))
        mesh.Curve(order)
        space, line = ng.H1(mesh, order=order), ng.ds("channel")
        (u, v), K, gamma = space.TnT(), self.design.plate.conductance[0], channel.gamma
        stiffness = ng.BilinearForm(K * ng.grad(u) * ng.grad(v) * ng.dx + gamma * u * v * line, symmetric=True)
        inverse = stiffness.Assemble().mat.Inverse(inverse="sparsecholesky")
        u0 = coolant.inlet
        if isinstance(coolant, RampCoolant):
            u0 = self.ramp(mesh, order, line)
        load = ng.LinearForm(self.source * v * ng.dx(bonus_intorder=2) + gamma * u0 * v * line).Assemble()
        field = ng.GridFunction(space)
        field.vec.data = inverse * load.vec
        if isinstance(coolant, FlowingCoolant):
            field.vec.data += self.warming(space, line, inverse, field)
        return ng.Integrate((field - self.target) ** 2, mesh, order=2 * order + 2) / 2

    def along(self, mesh, order, ends):
        """The space on the channel, and the unknowns at some of its ends, which are not free."""
        space = ng.Compress(ng.H1(mesh, order=order, definedon=mesh.Boundaries("channel")))
        places = mesh.ngmesh.Coordinates() @ [1, 1j]
        held = [space.GetDofNrs(ng.NodeId(ng.VERTEX, int(abs(places - self.z[end]).argmin())))[0] for end in ends]
        free = ng.BitArray(space.FreeDofs())
        for dof in held:
            free[dof] = False
        return space, held, free

    def ramp(self, mesh, order, line):
        """What is linear in arc length has no second derivative along the channel."""
        space, held, free = self.along(mesh, order, (0, -1))
        (T, S), u0 = space.TnT(), ng.GridFunction(space)
        matrix = ng.BilinearForm(ng.grad(T).Trace() * ng.grad(S).Trace() * line, symmetric=True).Assemble().mat
        u0.vec[held[0]], u0.vec[held[1]] = self.channel.coolant.Ta, self.channel.coolant.Tb
        u0.vec.data -= matrix.Inverse(free, inverse="sparsecholesky") * (matrix * u0.vec)
        return u0

    def warming(self, plate, line, inverse, cold):
        """What the coolant's warming T adds to the plate, where ṁcp T′ + γ T = γ (u − inlet)."""
        space, _, free = self.along(plate.mesh, self.settings.order, (0,))
        (T, S), channel, tangent = space.TnT(), self.channel, ng.specialcf.tangential(2)
        sense = np.sign(
            ng.Integrate(tangent, plate.mesh, definedon=plate.mesh.Boundaries("channel"))[0]
            * (self.z[-1] - self.z[0]).real
        )
        transport = channel.coolant.capacity_rate * float(sense) * (ng.grad(T).Trace() * tangent) + channel.gamma * T
        downstream = ng.BilinearForm(transport * S * line).Assemble().mat.Inverse(free, inverse="umfpack")
        exchange = ng.BilinearForm(channel.gamma * plate.TrialFunction() * S * line).Assemble().mat
        driving = ng.LinearForm(channel.gamma * (cold - channel.coolant.inlet) * S * line).Assemble().vec
        first = (downstream * driving).Evaluate()
        identity = ng.IdentityMatrix(space.ndof)
        feedback = identity - downstream @ exchange @ inverse @ exchange.T
        T = ng.solvers.GMRes(feedback, first, pre=identity, tol=1e-6 * first.Norm(), printrates=False)
        return inverse * (exchange.T * T).Evaluate()
