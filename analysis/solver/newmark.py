"""Newmark's method with β = ¼, which cuts its own steps.

The mass is in the floors. Over isolators, the structure's displacements are from the floor that it stands on,
whose three motions are further unknowns; so the same model serves with and without them.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from taishin.analysis.arrays import Floats
from taishin.analysis.solver.damping import Damping
from taishin.analysis.solver.equilibrium import GRAVITY_TOLERANCE, LINE_SEARCHES, RUNAWAY
from taishin.analysis.solver.isolators import Layer, LayerState, influence
from taishin.analysis.solver.structure import Structure, Tangent

TOLERANCE = 1e-3
"""On the forces out of balance, as a share of the largest base shear so far."""
ITERATIONS = 16
DESCENT_ITERATIONS = 200
MOST_HALVINGS = 4
SLOW = 0.35
"""The matrix is made again after an iteration that leaves more than this share of the imbalance."""


@dataclass
class Work:
    """Done since the start, in N·mm, on motions relative to the ground."""

    input: float = 0.0
    kinetic: float = 0.0
    damping: float = 0.0
    structure: float = 0.0
    isolators: float = 0.0

    @property
    def imbalance(self) -> float:
        return self.input - self.kinetic - self.damping - self.structure - self.isolators


class Instant(NamedTuple):
    """Arrays by floor start with the one that the structure stands on, and have rows of x, y and turn."""

    ground: Floats
    """Its acceleration."""
    motion: Floats
    speed: Floats
    acceleration: Floats
    """These three are by floor, and relative to the ground."""
    velocity: Floats
    """By equation."""
    damping: Floats
    restoring: Floats
    """Both forces by equation. The second is without gravity."""
    layer: LayerState
    """With the force of its dashpots."""


class Newmark:
    """Shakes a structure that carries its gravity. Accelerations of the ground are (x, y, 0), in mm/s²."""

    def __init__(
        self, structure: Structure, damping: Damping, ground: Floats, layer: Layer | None = None
    ) -> None:
        self.structure, self._damping, self._layer, model = structure, damping, layer, structure.model
        base = layer.floor if layer else model.floors[0]._replace(mass=0.0, inertia=0.0)
        floors = [base, *model.floors]
        self.masses = np.array([(floor.mass, floor.mass, floor.inertia) for floor in floors])
        self._carried = influence(np.array([floor.centre[:2] for floor in floors]), base)
        self._viscosity = layer.gathered(layer.viscosity) if layer else np.zeros((3, 3))
        self._at_rest = structure.displacement[model.floor_dofs]
        self._as_force = np.concatenate([model.as_force, [1.0, 1.0, model.as_force[model.floor_dofs[0, 2]]]])
        self._reach = RUNAWAY * model.lengths.max() * self._as_force
        still, unloaded = np.zeros_like(self.masses), np.zeros(model.size)
        acceleration = still - ground * (self.masses > 0)
        under = (
            layer.respond(still[0], np.zeros_like(layer.places))
            if layer
            else LayerState(still[0], self._viscosity, still)
        )
        self.now = Instant(ground, still, still, acceleration, unloaded, unloaded, unloaded, under)
        self.work, self.peak_shear = Work(), 0.0
        self._step, self._has_dashpots = 0.0, structure.has_dashpots
        self._matrix: _Matrix | None = None

    @property
    def sways(self) -> Floats:
        """Of the floors, from the one that the structure stands on."""
        return self.structure.displacement[self.structure.model.floor_dofs] - self._at_rest

    def advance(self, step: float, ground: Floats, halvings: int = MOST_HALVINGS) -> bool:
        """Commit the state one step on. False if no equilibrium was found there."""
        self._damping.update()
        with np.errstate(all="ignore"):
            found = self._iterate(step, ground, False) or (
                None if halvings else self._iterate(step, ground, True)
            )
        if found:
            self._commit(found)
            return True
        middle = (self.now.ground + ground) / 2
        return bool(halvings) and all(self.advance(step / 2, own, halvings - 1) for own in (middle, ground))

    def _iterate(self, step: float, ground: Floats, descend: bool) -> Instant | None:
        structure = self.structure
        if step != self._step:
            self._step, self._matrix = step, None
            structure.set_time_step(step)
        start, moved = structure.displacement.copy(), np.zeros(len(self._as_force))
        if self._has_dashpots:
            moved[:-3] = step * self.now.velocity
            structure.attempt(start + moved[:-3], 1.0, 0.0)
        instant, residual = self._imbalance(moved, ground)
        shear = max(self.peak_shear, float(self.masses[:, 0].sum() * np.abs(ground).max()) / 100)
        allowed, before = (
            max(TOLERANCE * shear, GRAVITY_TOLERANCE * abs(structure.model.weight), 1e-6),
            np.inf,
        )
        for iteration in range(DESCENT_ITERATIONS if descend else ITERATIONS):
            self._matrix = self._matrix or self._factorise(instant.layer)
            change = self._matrix.solve(residual)
            if not (np.abs(moved + change) <= self._reach).all():
                break
            first, share = float(change @ residual), 1.0
            for _ in range(LINE_SEARCHES):
                settled = structure.attempt(start + (moved + share * change)[:-3], 1.0, 0.0)
                instant, residual = self._imbalance(moved + share * change, ground)
                if not (pull := float(change @ residual)) < -0.8 * first:
                    break
                share *= max(first / (first - pull), 0.1)
            moved += share * change
            forces = residual * self._as_force
            left = max(np.sqrt(forces @ forces), np.abs(forces[structure.model.floor_dofs[:, :2]]).sum())
            if settled and left <= allowed:
                self._matrix = None if iteration else self._matrix
                return instant
            if descend or left > SLOW * before or left > allowed / SLOW**2:
                self._matrix = None
            before = left
        structure.revert()
        self._matrix = None
        return None

    def _imbalance(self, moved: Floats, ground: Floats) -> tuple[Instant, Floats]:
        """At the structure's trial state, which is this far from the last instant."""
        now, rate, model = self.now, 2 / self._step, self.structure.model
        shift = self._carried @ moved[-3:]
        shift[1:] += moved[model.floor_dofs]
        speed, velocity = rate * shift - now.speed, rate * moved[:-3] - now.velocity
        acceleration = rate * (speed - now.speed) - now.acceleration
        inertia = self.masses * (acceleration + ground)
        damping, restoring = self._damping.force(velocity), self.structure.resisting - model.gravity
        residual, under = np.zeros_like(moved), now.layer
        residual[:-3] = -damping - restoring
        residual[model.floor_dofs] -= inertia[1:]
        if self._layer:
            under = self._layer.respond(now.motion[0] + shift[0], under.slip)
            under = under._replace(force=under.force + self._viscosity @ speed[0])
            residual[-3:] = -under.force - np.einsum("fp,fpa->a", inertia, self._carried)
        return Instant(
            ground, now.motion + shift, speed, acceleration, velocity, damping, restoring, under
        ), residual

    def _factorise(self, under: LayerState) -> "_Matrix":
        structure, model, rate = self.structure, self.structure.model, 2 / self._step
        skyline = structure.matrix(structure.states["tangent"] + rate * self._damping.dashpots)
        skyline[model.diagonal[model.floor_dofs]] += rate**2 * self.masses[1:]
        tangent = Tangent(skyline, model).made_stable()
        if not self._layer:
            return _Matrix(tangent)
        inertia = rate**2 * self.masses[:, :, None] * self._carried
        ties = np.array([model.floor_load(inertia[1:, :, way]) for way in range(3)])
        follow = np.array([tangent.solve(tie) for tie in ties])
        own = under.tangent + rate * self._viscosity + np.einsum("fpa,fpb->ab", self._carried, inertia)
        return _Matrix(tangent, follow, np.linalg.inv(own - follow @ ties.T))

    def _commit(self, after: Instant) -> None:
        before, work, structure = self.now, self.work, self.structure
        moved, shift = self._step / 2 * (before.velocity + after.velocity), after.motion - before.motion
        work.input -= float((self.masses * shift).sum(axis=0) @ (before.ground + after.ground)) / 2
        work.kinetic = float((self.masses * after.speed**2).sum()) / 2
        work.damping += float(moved @ (before.damping + after.damping)) / 2
        work.structure += float(moved @ (before.restoring + after.restoring)) / 2
        work.isolators += float(shift[0] @ (before.layer.force + after.layer.force)) / 2
        structure.commit()
        self.now = after
        base_shear = self.masses[1:, 0] @ (after.acceleration[1:] + after.ground)
        self.peak_shear = max(self.peak_shear, float(np.hypot(*base_shear[:2])))


class _Matrix(NamedTuple):
    """That of the structure, and the isolated floor's with the structure condensed out."""

    structure: Tangent
    follow: Floats | None = None
    flexibility: Floats | None = None

    def solve(self, residual: Floats) -> Floats:
        change = np.zeros_like(residual)
        change[:-3] = self.structure.solve(residual[:-3])
        if self.follow is not None and self.flexibility is not None:
            change[-3:] = self.flexibility @ (residual[-3:] - self.follow @ residual[:-3])
            change[:-3] -= change[-3:] @ self.follow
        return change
