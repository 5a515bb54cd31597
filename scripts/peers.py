"""cases/flat-plate.toml in three other programs, on the grid lines that fdplate would use.

Each returns w, mx and my at the probes, and the column forces. All model a column as fdplate
does: a rigid footprint on two springs.
"""

from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy import sparse

from fdplate.analog.loads import on_nodes, patch
from fdplate.floor.model import FloorModel

Answer = tuple[np.ndarray, np.ndarray]


@dataclass(frozen=True)
class Support:
    centre: int
    nodes: list[int]
    spring: float


class Problem:
    def __init__(self, model: FloorModel) -> None:
        plate, slab = model.plate(), model.layout.slab
        self.grid = grid = plate.grid
        self.modulus, self.poisson, self.thickness = slab.E, slab.poisson, slab.thickness
        self.pressure = model.layout.loads[0].given.pressure or 0.0
        self.points = np.array(list(product(grid.x, grid.y)))
        nodes = grid.nodes
        corners = [nodes[:-1, :-1], nodes[1:, :-1], nodes[1:, 1:], nodes[:-1, 1:]]
        self.cells = np.stack(corners, axis=-1).reshape(-1, 4)
        self.flexible = plate.flexible.ravel()
        self.forces = self.pressure * on_nodes(patch(grid)).ravel()
        self.probes = [self._node(point) for point in model.probe_points]
        self.supports = [
            Support(self._node(c.at), plate.footprint(c).ravel().tolist(), c.springs[0].value)
            for c in plate.columns
        ]

    def _node(self, at: tuple[float, float]) -> int:
        return int(self.grid.nodes[self.grid.line_at(0, at[0]), self.grid.line_at(1, at[1])])

    def around(self, node: int) -> list[tuple[int, int]]:
        """The cells at a node, and which of their corners it is."""
        return [(int(cell), int(corner)) for cell, corner in np.argwhere(self.cells == node)]


def opensees(problem: Problem) -> Answer:
    import openseespy.opensees as ops

    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    ops.section(
        "ElasticMembranePlateSection", 1, problem.modulus, problem.poisson, problem.thickness, 0.0
    )
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    in_columns = {node for support in problem.supports for node in support.nodes}
    for node, (x, y) in enumerate(problem.points.tolist()):
        ops.node(node, x, y, 0.0)
        if node not in in_columns:
            ops.fix(node, 1, 1, 0, 0, 0, 1)
        ops.load(node, 0, 0, problem.forces[node], 0, 0, 0)
    for cell in np.flatnonzero(problem.flexible).tolist():
        ops.element("ShellDKGQ", cell, *problem.cells[cell].tolist(), 1)
    first, rigid = len(problem.points), 1e15
    ops.uniaxialMaterial("Elastic", 0, rigid)
    for tag, support in enumerate(problem.supports, start=first):
        ops.node(tag, *problem.points[support.centre].tolist(), 0.0)
        ops.fix(tag, 1, 1, 1, 1, 1, 1)
        ops.uniaxialMaterial("Elastic", tag, support.spring)
        ops.element(
            "zeroLength",
            tag,
            tag,
            support.centre,
            "-mat",
            0,
            0,
            0,
            tag,
            tag,
            0,
            "-dir",
            *range(1, 7),
        )
        for node in set(support.nodes) - {support.centre}:
            ops.rigidLink("beam", support.centre, node)
    ops.constraints("Transformation")
    ops.numberer("RCM")
    ops.system("UmfPack")
    ops.algorithm("Linear")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    ops.analyze(1)
    ops.reactions()
    # Bilinear extrapolation from the four Gauss points, which are in the corners' order.
    weights = np.array([1 + 3**0.5 / 2, -0.5, 1 - 3**0.5 / 2, -0.5])
    probes = []
    for node in problem.probes:
        moments = [
            np.roll(weights, corner) @ np.reshape(ops.eleResponse(cell, "stresses"), (4, 8))[:, 3:5]
            for cell, corner in problem.around(node)
        ]
        probes.append([ops.nodeDisp(node, 3), *np.mean(moments, axis=0)])
    return np.array(probes), np.array([rigid * ops.nodeDisp(s.centre, 3) for s in problem.supports])


def scikit_fem(problem: Problem) -> Answer:
    """Bogner-Fox-Schmit rectangles, its most accurate plate element on such a grid."""
    import skfem
    from skfem.helpers import dd, ddot, trace

    mesh = skfem.MeshQuad(problem.points.T.copy(), problem.cells.T.copy())
    element, nu = skfem.ElementQuadBFS(), problem.poisson
    basis, rigidity = (
        skfem.Basis(mesh, element, intorder=6),
        problem.modulus * problem.thickness**3 / (12 - 12 * nu**2),
    )
    bending = skfem.BilinearForm(
        lambda u, v, _: (1 - nu) * ddot(dd(u), dd(v)) + nu * trace(dd(u)) * trace(dd(v))
    )
    stiffness = rigidity * bending.assemble(basis)
    load = problem.pressure * skfem.LinearForm(lambda v, _: v).assemble(basis)
    dofs = basis.nodal_dofs
    spread, springs = sparse.lil_array(sparse.eye_array(basis.N)), np.zeros(basis.N)
    for support in problem.supports:
        held = dofs[:, support.nodes].ravel()
        spread[held, held] = 0
        for axis in (0, 1):
            turn = dofs[1 + axis, support.centre]
            arms = problem.points[support.nodes, axis] - problem.points[support.centre, axis]
            spread[dofs[0, support.nodes], turn], spread[dofs[1 + axis, support.nodes], turn] = (
                arms,
                1,
            )
            springs[turn] = support.spring
    spread = spread.tocsr()[:, np.flatnonzero(spread.diagonal())]
    matrix = spread.T @ (stiffness + sparse.diags_array(springs)) @ spread
    u = spread @ skfem.solve(sparse.csr_matrix(matrix), spread.T @ load)
    at_corners = (np.array([[0.0, 1, 1, 0], [0, 0, 1, 1]]), np.ones(4))
    probes = []
    for node in problem.probes:
        cells, corners = np.transpose(problem.around(node))
        near = skfem.Basis(mesh, element, elements=cells, quadrature=at_corners).interpolate(u)
        kx, ky = (near.hess[a, a, np.arange(len(cells)), corners].mean() for a in (0, 1))
        probes.append([u[dofs[0, node]], -rigidity * (kx + nu * ky), -rigidity * (ky + nu * kx)])
    unbalanced = load - stiffness @ u
    return np.array(probes), np.array(
        [unbalanced[dofs[0, s.nodes]].sum() for s in problem.supports]
    )


def pynite(problem: Problem) -> Answer:
    """It has no rigid links, so a footprint is plates 10⁴ times as stiff."""
    from Pynite import FEModel3D

    model, nu = FEModel3D(), problem.poisson
    for name, modulus in (("True", problem.modulus), ("False", 1e4 * problem.modulus)):
        model.add_material(name, modulus, modulus / (2 + 2 * nu), nu, 0)
    centres = {support.centre: support.spring for support in problem.supports}
    for node, (x, y) in enumerate(problem.points.tolist()):
        model.add_node(str(node), x, y, 0)
        model.def_support(str(node), True, True, node in centres, False, False, True)
    for (node, spring), turn in product(centres.items(), ("RX", "RY")):
        model.def_support_spring(str(node), turn, spring)
    for cell, nodes in enumerate(problem.cells):
        model.add_plate(str(cell), *map(str, nodes), problem.thickness, str(problem.flexible[cell]))
        model.add_plate_surface_pressure(str(cell), problem.pressure)
    model.analyze_linear(check_stability=False)
    probes = []
    for node in problem.probes:
        moments = []
        for cell, corner in problem.around(node):
            plate = model.plates[str(cell)]
            moments.append(
                plate.moment(
                    plate.width() * (corner in (1, 2)), plate.height() * (corner > 1)
                ).ravel()[:2]
            )
        probes.append([model.nodes[str(node)].DZ["Combo 1"], *-np.mean(moments, axis=0)])
    return np.array(probes), np.array([-model.nodes[str(n)].RxnFZ["Combo 1"] for n in centres])
