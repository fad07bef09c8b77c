"""A steady laminar case of OpenFOAM in a folder: its mesh, its settings and its fields."""

import re
import shutil
import subprocess

import numpy as np

_FACES = [(0, 3, 2, 1), (4, 5, 6, 7), (0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 7, 6), (3, 0, 4, 7)]  # facing outwards
_SCHEMES = """
ddtSchemes { default steadyState; }
gradSchemes { default Gauss linear; }
divSchemes {
    default Gauss linear;
    div(phi,U) bounded Gauss linearUpwind grad(U);
    div(phi,T) bounded Gauss linearUpwind grad(T);
}
laplacianSchemes { default Gauss linear corrected; }
interpolationSchemes { default linear; }
snGradSchemes { default corrected; }
"""
# conda-forge's v2412 overstates the friction unless the velocity's gradient is cached.
_SOLUTION = """
cache { grad(U); }
solvers {
    p { solver GAMG; smoother DICGaussSeidel; tolerance 1e-8; relTol 0.1; maxIter 20; }
    "U|T" { solver PBiCGStab; preconditioner DILU; tolerance 1e-10; relTol 0.1; }
}
SIMPLE { consistent yes; nNonOrthogonalCorrectors %d; }
relaxationFactors { equations { U %g; T 0.995; } }
"""
_FLOW_STEPS = (45, 25, 40, 60)  # rounds, until the residual is small
_SETTLED = 2e-4
_HEAT_STEPS = 12


def vectors(rows):
    return f"{len(rows)} (\n" + "\n".join(f"({x:.12g} {y:.12g} {z:.12g})" for x, y, z in rows.tolist()) + "\n)"


def area_vectors(corners):
    """The area times the normal of quadrilaterals, given as (n, 4, 3)."""
    return np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1]) / 2


class Case:
    def __init__(self, folder, mesh, port_width):
        self.folder = folder
        self.mesh = mesh
        self._time = 0
        self._write_mesh(port_width)
        self._write("system/fvSchemes", "dictionary", _SCHEMES)
        self._write("constant/turbulenceProperties", "dictionary", "simulationType laminar;")

    def solve_flow(self, speed, kinematic_viscosity, is_skewed):
        """The velocity and the pressure over the density in each cell, and the last residual."""
        start = speed * self.mesh.heading
        start = "nonuniform List<vector> " + vectors(np.c_[start.real, start.imag, np.zeros(len(start))])
        inflow = f"surfaceNormalFixedValue; refValue uniform {-speed}"
        self._field("U", "volVectorField", "0 1 -1", start, inflow, "zeroGradient", "noSlip")
        still = "zeroGradient"
        self._field("p", "volScalarField", "0 2 -2", "uniform 0", still, "fixedValue; value uniform 0", still)
        self._write("system/fvSolution", "dictionary", _SOLUTION % ((1, 0.85) if is_skewed else (0, 0.9)))
        for steps in _FLOW_STEPS:
            log = self._run("simpleFoam", steps, f"transportModel Newtonian; nu {kinematic_viscosity};")
            residual = float(re.findall(r"for Ux, Initial residual = ([^,]+)", log)[-1])
            if residual < _SETTLED:
                break
        return self._read("U").reshape(-1, 3), self._read("p"), residual

    def solve_heat(self, diffusivity):
        """In each cell, the share that is left of the inlet's difference from the walls' temperature."""
        inlet, walls = "fixedValue; value uniform 1", "fixedValue; value uniform 0"
        self._field("T", "volScalarField", "0 0 0", "uniform 1", inlet, "zeroGradient", walls)
        self._write("system/fvSolution", "dictionary", _SOLUTION % (0, 1))
        flow_time = self._time
        self._run("scalarTransportFoam", _HEAT_STEPS, f"DT {diffusivity};")
        temperature = self._read("T")
        shutil.rmtree(self.folder / str(self._time))
        self._time = flow_time
        return temperature

    def _write_mesh(self, port_width):
        points, cells = self.mesh.points, self.mesh.cells
        faces = cells[:, _FACES].reshape(-1, 4)
        owners = np.repeat(np.arange(len(cells)), 6)
        keys = np.sort(faces, 1)
        order = np.lexsort((owners, *keys.T))
        twins = np.flatnonzero((keys[order[1:]] == keys[order[:-1]]).all(1))
        inner, neighbours = order[twins], owners[order[twins + 1]]
        outer = np.delete(order, np.append(twins, twins + 1))
        by_cells = np.lexsort((neighbours, owners[inner]))
        middles = points[faces[outer]].mean(1)
        normals = area_vectors(points[faces[outer]])
        normals = (normals[:, 0] + 1j * normals[:, 1]) / np.linalg.norm(normals, axis=1)

        def closes(port):
            offset = port - middles[:, 0] - 1j * middles[:, 1]
            is_in_plane = abs((offset * normals.conj()).real) < 1e-4 * port_width
            return is_in_plane & (abs(normals) > 0.999) & (abs(offset) < port_width)

        patches = {
            "inlet { type patch;": closes(self.mesh.inlet),
            "outlet { type patch;": np.any([closes(outlet) for outlet in self.mesh.outlets], 0),
            "middle { type symmetryPlane;": middles[:, 2] < 1e-9 * port_width,
        }
        patches["walls { type wall;"] = ~np.any(list(patches.values()), 0)
        listed, boundary = inner[by_cells], ""
        for head, is_in in patches.items():
            boundary += f"{head} nFaces {is_in.sum()}; startFace {len(listed)}; }}\n"
            listed = np.append(listed, outer[is_in])
        rows = "\n".join(f"4({a} {b} {c} {d})" for a, b, c, d in faces[listed].tolist())
        self._write("constant/polyMesh/points", "vectorField", vectors(points))
        self._write("constant/polyMesh/faces", "faceList", f"{len(listed)} (\n{rows}\n)")
        self._write("constant/polyMesh/boundary", "polyBoundaryMesh", f"{len(patches)} (\n{boundary})")
        for name, labels in (("owner", owners[listed]), ("neighbour", neighbours[by_cells])):
            rows = "\n".join(map(str, labels.tolist()))
            self._write(f"constant/polyMesh/{name}", "labelList", f"{len(labels)} (\n{rows}\n)")

    def _write(self, name, kind, text):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(f"FoamFile {{ version 2.0; format ascii; class {kind}; object {path.name}; }}\n{text}\n")

    def _field(self, name, kind, powers, start, inlet, outlet, walls):
        conditions = {"inlet": inlet, "outlet": outlet, "walls": walls, "middle": "symmetryPlane"}
        patches = " ".join(f"{patch} {{ type {condition}; }}" for patch, condition in conditions.items())
        text = f"dimensions [{powers} 0 0 0 0];\ninternalField {start};\nboundaryField {{ {patches} }}"
        self._write(f"{self._time}/{name}", kind, text)

    def _run(self, solver, steps, transport):
        end = self._time + steps
        control = f"startFrom latestTime; stopAt endTime; endTime {end}; deltaT 1; writeControl timeStep;"
        self._write("system/controlDict", "dictionary", f"{control} writeInterval {end}; writePrecision 8;")
        self._write("constant/transportProperties", "dictionary", transport)
        log = subprocess.run([solver], cwd=self.folder, capture_output=True, text=True, check=True).stdout
        self._time = max(int(path.name) for path in self.folder.iterdir() if path.name.isdigit())
        return log

    def _read(self, name):
        text = (self.folder / str(self._time) / name).read_text()
        values = text[text.index("(", text.index("internalField")) : text.index("boundaryField")]
        return np.array(values.translate(str.maketrans("();", "   ")).split(), float)
