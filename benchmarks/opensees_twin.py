"""The same frame in OpenSees, built from the grid and not from Taishin's model.

Weights, masses, rigid zones, flanges and fibres are all worked out here. Only the corners of the beams'
trilinear backbones come from Taishin: they are an input of the idealisation, and have tests of their own.
"""

import math
from itertools import accumulate, count, pairwise, product

import numpy as np
import openseespy.opensees as ops
from five_storey import BEAM, D13, D25, FY, SLAB

from taishin.analysis import Bars, Hoops
from taishin.analysis.members.skeleton import beam_skeleton
from taishin.analysis.sections.beam import BeamSection, Flange

CONCRETE = 24e-6
FLOOR = CONCRETE * SLAB + 1.5e-3 + 0.6e-3
G = 9806.65
TOLERANCE_MM, ITERATIONS = 0.01, 12
GAUSS = (0.5 - 0.5 / math.sqrt(3), 0.5 + 0.5 / math.sqrt(3))


def _unloading_exponent(mc, rc, my, ry):
    """Of `Hysteretic`, so that a spring with its beam unloads from 1.5 times yield as Takeda's rule says."""
    takeda = (rc + ry) / (mc + my) * 1.5**0.4
    spring, first = takeda - 0.98 * rc / mc, 0.02 * rc / mc
    return math.log(spring / first) / math.log((1.5 * ry - 0.98 * my * rc / mc) / (0.02 * rc))


class Twin:
    def __init__(self, grid, system="BandSPD", algorithm="Newton"):
        ops.wipe()
        ops.model("basic", "-ndm", 3, "-ndf", 6)
        self._tags, self._system, self._algorithm = count(1), system, algorithm
        self._side, self._fc = grid.side, grid.fc
        self._ec = 33_500 * (23 / 24) ** 2 * (grid.fc / 60) ** (1 / 3)
        self._gc = self._ec / 2.4
        self.xs, self.ys, self.zs = (
            [0.0, *accumulate(part)] for part in (grid.spans_x, grid.spans_y, grid.heights)
        )
        ops.timeSeries("Linear", 1)
        ops.pattern("Plain", 1, 1)
        self._nodes = {}
        for place in product(range(len(self.zs)), range(len(self.xs)), range(len(self.ys))):
            level, i, j = place
            self._nodes[place] = tag = next(self._tags)
            ops.node(tag, self.xs[i], self.ys[j], self.zs[level])
            if level == 0:
                ops.fix(tag, 1, 1, 1, 1, 1, 1)
        self._column_sections = self._make_column_sections()
        self.masters, self.weights = zip(
            *(self._storey(level) for level in range(1, len(self.zs))), strict=True
        )
        ops.constraints("Transformation")
        ops.numberer("RCM")

    def periods(self):
        return [2 * math.pi / math.sqrt(value) for value in ops.eigen(3)]

    def push(self, forces, roof, steps):
        """Gravity, then equal steps along x. Returns the roof's displacement and the base shear at each."""
        self._apply_gravity()
        ops.pattern("Plain", 2, 1)
        for master, force in zip(self.masters, forces, strict=True):
            ops.load(master, float(force), 0, 0, 0, 0, 0)
        ops.integrator("DisplacementControl", self.masters[-1], 1, float(roof / steps))
        curve = []
        for _ in range(steps):
            self._step()
            curve.append((ops.nodeDisp(self.masters[-1], 1), ops.getLoadFactor(2)))
        return np.array(curve)

    def shake(self, accelerations, step):
        """Gravity, then a motion along x in m/s², with 3 % damping on the last tangent. Returns the
        displacement of each floor at each step."""
        period = self.periods()[0]
        self._apply_gravity()
        self._start_analysis()
        ops.timeSeries("Path", 2, "-dt", step, "-values", *map(float, accelerations), "-factor", 1000.0)
        ops.pattern("UniformExcitation", 2, 1, "-accel", 2)
        ops.rayleigh(0.0, 0.0, 0.0, 0.03 * period / math.pi)
        ops.integrator("Newmark", 0.5, 0.25)
        ops.analysis("Transient")
        floors = []
        for _ in accelerations[1:]:
            self._step(step)
            floors.append([ops.nodeDisp(master, 1) for master in self.masters])
        return np.array(floors)

    def _start_analysis(self):
        ops.wipeAnalysis()
        ops.constraints("Transformation")
        ops.numberer("RCM")
        ops.system(self._system)
        ops.test("NormDispIncr", TOLERANCE_MM, ITERATIONS)
        ops.algorithm(self._algorithm)

    def _step(self, *seconds):
        """One algorithm alone can cycle as fibres crack, so the usual others may have this one step."""
        if not ops.analyze(1, *seconds):
            return
        for algorithm in (("NewtonLineSearch",), ("KrylovNewton",), ("ModifiedNewton", "-initial")):
            ops.algorithm(*algorithm)
            ops.test("NormDispIncr", TOLERANCE_MM, 300)
            if not ops.analyze(1, *seconds):
                ops.algorithm(self._algorithm)
                ops.test("NormDispIncr", TOLERANCE_MM, ITERATIONS)
                return
        raise RuntimeError("no equilibrium")

    def _apply_gravity(self):
        self._start_analysis()
        ops.integrator("LoadControl", 0.5)
        ops.analysis("Static")
        if ops.analyze(2):
            raise RuntimeError("no equilibrium under gravity")
        ops.loadConst("-time", 0.0)

    def _storey(self, level):
        """Its columns, and the floor on top of it. Returns the floor's master node and its weight."""
        width, depth = self.xs[-1] + BEAM.width, self.ys[-1] + BEAM.width
        lumps = [(FLOOR * width * depth, self.xs[-1] / 2, self.ys[-1] / 2, (width**2 + depth**2) / 12)]
        heights = [above - below for below, above in pairwise(self.zs[level - 1 : level + 2])]
        for i, j in product(range(len(self.xs)), range(len(self.ys))):
            self._column(level, i, j)
            weight = CONCRETE * self._side**2 * (sum(heights) / 2 - SLAB)
            ops.load(self._nodes[level, i, j], 0, 0, -weight, 0, 0, 0)
            lumps.append((weight, self.xs[i], self.ys[j], 0.0))
            if i + 1 < len(self.xs):
                lumps.append(
                    self._beam((level, i, j), (level, i + 1, j), np.diff(self.ys)[max(j - 1, 0) : j + 1])
                )
            if j + 1 < len(self.ys):
                lumps.append(
                    self._beam((level, i, j), (level, i, j + 1), np.diff(self.xs)[max(i - 1, 0) : i + 1])
                )
        weight, x, y, spread = np.array(lumps).T
        centre = np.average(x, weights=weight), np.average(y, weights=weight)
        inertia = weight @ ((x - centre[0]) ** 2 + (y - centre[1]) ** 2 + spread) / G
        master, mass = next(self._tags), weight.sum() / G
        ops.node(master, *centre, self.zs[level])
        ops.fix(master, 0, 0, 1, 1, 1, 0)
        ops.mass(master, mass, mass, 0, 0, 0, inertia)
        ops.rigidDiaphragm(3, master, *(tag for place, tag in self._nodes.items() if place[0] == level))
        return master, weight.sum()

    def _make_column_sections(self):
        concrete, steel, twist, hinge = (next(self._tags) for _ in range(4))
        peak = 2 * self._fc / self._ec
        spent = peak + 0.8 / 0.15 * max(0.0038 - peak, 0.001)
        ops.uniaxialMaterial(
            "Concrete02",
            concrete,
            -self._fc,
            -peak,
            -0.2 * self._fc,
            -spent,
            0.3,
            0.56 * self._fc**0.5,
            self._ec / 4,
        )
        ops.uniaxialMaterial("Steel01", steel, FY, 205_000, 0.001)
        torsion = 0.1 * 0.141 * self._side**4
        ops.uniaxialMaterial("Elastic", twist, self._gc * torsion)
        ops.section("Fiber", hinge, "-torsion", twist)
        ops.patch("rect", concrete, 10, 10, -self._side / 2, -self._side / 2, self._side / 2, self._side / 2)
        reach = self._side / 2 - 40 - D13.diameter - D25.diameter / 2
        for y, z in product(np.linspace(-reach, reach, 5), repeat=2):
            if reach in (abs(y), abs(z)):
                ops.fiber(y, z, D25.area, steel)
        return hinge, torsion

    def _column(self, level, i, j):
        """Hinges D/2 long about the faces, and an elastic line between them."""
        hinge, torsion = self._column_sections
        foot, head = (0.0 if level == 1 else -self._side / 4), BEAM.depth - self._side / 4
        length = self.zs[level] - self.zs[level - 1] - foot - head
        share = self._side / 2 / length
        points = [
            0.0 if level == 1 else share / 2,
            *(share + (1 - 2 * share) * at for at in GAUSS),
            1 - share / 2,
        ]
        # The hinges have no shear strain, so the line between them has that of the whole length.
        tag, inertia, shear_area = next(self._tags), self._side**4 / 12, (1 - 2 * share) / 1.2
        ops.section(
            "Elastic",
            tag,
            self._ec,
            self._side**2,
            inertia,
            inertia,
            self._gc,
            torsion,
            shear_area,
            shear_area,
        )
        ops.geomTransf("PDelta", tag, 1, 0, 0, "-jntOffset", 0, 0, foot, 0, 0, -head)
        weights = (share, 0.5 - share, 0.5 - share, share)
        ops.beamIntegration("UserDefined", tag, 4, hinge, tag, tag, hinge, *points, *weights)
        ops.element("forceBeamColumn", tag, self._nodes[level - 1, i, j], self._nodes[level, i, j], tag, tag)

    def _beam(self, start, end, bays_beside):
        """An elastic line between rigid zones, with a spring at each face. Returns its weight."""
        ends = np.array([ops.nodeCoord(self._nodes[place]) for place in (start, end)])
        span = math.dist(*ends)
        zone, clear = self._side / 2 - BEAM.depth / 4, span - self._side
        length, flange = span - 2 * zone, Flange(round(0.1 * span * len(bays_beside)), SLAB)
        centroid = (BEAM.area * BEAM.depth + flange.area * SLAB) / 2 / (BEAM.area + flange.area)
        inertia = (BEAM.width * BEAM.depth**3 + flange.width * SLAB**3) / 3 - (
            BEAM.area + flange.area
        ) * centroid**2
        tag, material, hinge = (next(self._tags) for _ in range(3))
        section = BeamSection(
            BEAM, flange, self._fc, Bars(6, D25), Bars(6, D25), FY, Hoops(2, D13, 200), 295.0, 40.0
        )
        corners, exponents = [], []
        for side, sign in enumerate((1, -1)):
            mc, rc, my, ry = beam_skeleton(section, side, clear / 2, self._side).trilinear
            exponents.append(_unloading_exponent(mc, rc, my, ry))
            for moment, rotation in ((mc, rc), (my, ry), (my + 0.001 * mc / rc, ry + 1)):
                # What is not elastic, and 2 % of what is, as a curvature over a hundredth of the length.
                corners += [sign * moment, sign * (rotation - 0.98 * moment * rc / mc) / (0.01 * length)]
        ops.uniaxialMaterial("Hysteretic", material, *corners, 1, 1, 0, 0, float(np.mean(exponents)))
        ops.section("Aggregator", hinge, material, "Mz")
        torsion, weak = 0.1 * 0.2 * BEAM.depth * BEAM.width**3, BEAM.area * BEAM.width**2 / 12
        ops.section("Elastic", tag, self._ec, BEAM.area, inertia, weak, self._gc, torsion, 1 / 1.2, 1 / 1.2)
        along = (ends[1] - ends[0]) / span
        ops.geomTransf(
            "Linear", tag, *np.cross(along, (0, 0, 1)), "-jntOffset", *(zone * along), *(-zone * along)
        )
        face = BEAM.depth / 4 / length
        ops.beamIntegration(
            "UserDefined", tag, 4, hinge, tag, tag, hinge, face, *GAUSS, 1 - face, 0.01, 0.5, 0.5, 0.01
        )
        ops.element("forceBeamColumn", tag, self._nodes[start], self._nodes[end], tag, tag)
        # Each bay is divided at 45°, and an edge beam has the strip of slab outside its centre line.
        reaches = np.minimum(bays_beside, span) / 2
        area = reaches @ (span - reaches) + (2 - len(bays_beside)) * span * BEAM.width / 2
        own = CONCRETE * BEAM.width * (BEAM.depth - SLAB) * clear
        ops.eleLoad("-ele", tag, "-type", "-beamUniform", -(own + FLOOR * area) / length, 0)
        return own, *ends.mean(axis=0)[:2], clear**2 / 12
