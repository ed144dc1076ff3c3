"""A section as fibres, and the compiled loops over them.

A fibre at (y, z), y along the section's depth and z along its width, has the strain ε + κ₀·y + κ₁·z.
The section's forces (N, M₀, M₁) are conjugate to (ε, κ₀, κ₁). Compression is positive.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from taishin.analysis.arrays import Floats, Records
from taishin.analysis.compiled import kernel
from taishin.analysis.materials.bars import STEEL_MODULUS
from taishin.analysis.materials.concrete import concrete_stress, cracking_stress, falling_slope
from taishin.analysis.materials.steel import steel_stress

Y, Z, AREA, PLASTIC, SECANT = range(5)
"""The rows of the table of fibres. The last two are its history."""

PATCH = np.dtype(
    [
        ("start", np.int64),
        ("stop", np.int64),
        ("is_steel", np.int64),
        ("modulus", np.float64),
        ("strength", np.float64),
        ("falling", np.float64),
        ("ft", np.float64),
    ],
    align=True,
)


@dataclass(frozen=True, eq=False)
class Patch:
    """Fibres of one material."""

    points: Floats
    """Three rows: y, z and area."""
    modulus: float
    strength: float
    is_steel: bool = False
    falling: float = 0.0
    ft: float = 0.0

    @classmethod
    def of_concrete(cls, points: Floats, fc: float, modulus: float) -> "Patch":
        return cls(points, modulus, fc, falling=falling_slope(fc, modulus), ft=cracking_stress(fc))

    @classmethod
    def of_steel(cls, points: Floats, fy: float, modulus: float = STEEL_MODULUS) -> "Patch":
        return cls(points, modulus, fy, is_steel=True)


@dataclass(frozen=True, eq=False)
class FibreSection:
    patches: tuple[Patch, ...]

    @cached_property
    def stiffness(self) -> Floats:
        """Before any cracking, as a 3 × 3 matrix."""
        total = np.zeros((3, 3))
        for patch in self.patches:
            y, z, area = patch.points
            arms = np.array([np.ones_like(y), y, z])
            total += patch.modulus * (arms * area) @ arms.T
        return total

    def about(self, y: float, z: float) -> "FibreSection":
        """With its origin moved to this point."""
        moved = (replace(patch, points=patch.points - [[y], [z], [0.0]]) for patch in self.patches)
        return FibreSection(tuple(moved))


def tabulate(sections: Sequence[FibreSection]) -> tuple[Records, Floats]:
    """The patches and the unstrained fibres of these sections, one after another."""
    listed = [patch for section in sections for patch in section.patches]
    patches = np.zeros(len(listed), PATCH)
    fibres = np.zeros((5, sum(patch.points.shape[1] for patch in listed)))
    start = 0
    for index, patch in enumerate(listed):
        stop = start + patch.points.shape[1]
        patches[index] = (start, stop, patch.is_steel, patch.modulus, patch.strength, patch.falling, patch.ft)
        fibres[: AREA + 1, start:stop] = patch.points
        fibres[SECANT, start:stop] = patch.modulus
        start = stop
    return patches, fibres


@kernel
def section_response(
    patches: Records, fibres: Floats, strain: float, bend_y: float, bend_z: float
) -> tuple[float, float, float, float, float, float, float, float, float]:
    """The three forces, then the lower triangle of the tangent by rows. The fibres are not changed."""
    n = my = mz = k00 = k10 = k11 = k20 = k21 = k22 = 0.0
    for index in range(len(patches)):
        patch = patches[index]
        is_steel, modulus, strength = patch["is_steel"], patch["modulus"], patch["strength"]
        falling, ft = patch["falling"], patch["ft"]
        # An unsigned index cannot wrap round, which lets the loop use vector instructions.
        for i in range(np.uint64(patch["start"]), np.uint64(patch["stop"])):
            y, z, area = fibres[Y, i], fibres[Z, i], fibres[AREA, i]
            here, plastic, secant = strain + bend_y * y + bend_z * z, fibres[PLASTIC, i], fibres[SECANT, i]
            if is_steel:
                stress, tangent = steel_stress(here, plastic, modulus, strength)
            else:
                stress, tangent = concrete_stress(here, plastic, secant, modulus, strength, falling, ft)
            force, k = stress * area, tangent * area
            n, my, mz = n + force, my + force * y, mz + force * z
            k00, k10, k20 = k00 + k, k10 + k * y, k20 + k * z
            k11, k21, k22 = k11 + k * y * y, k21 + k * y * z, k22 + k * z * z
    return n, my, mz, k00, k10, k11, k20, k21, k22


@kernel
def commit_section(patches: Records, fibres: Floats, strain: float, bend_y: float, bend_z: float) -> None:
    for index in range(len(patches)):
        patch = patches[index]
        modulus, strength, falling, ft = patch["modulus"], patch["strength"], patch["falling"], patch["ft"]
        for i in range(np.uint64(patch["start"]), np.uint64(patch["stop"])):
            here, plastic = strain + bend_y * fibres[Y, i] + bend_z * fibres[Z, i], fibres[PLASTIC, i]
            if patch["is_steel"]:
                fibres[PLASTIC, i] = here - steel_stress(here, plastic, modulus, strength)[0] / modulus
                continue
            stress, _ = concrete_stress(here, plastic, fibres[SECANT, i], modulus, strength, falling, ft)
            if here > plastic:
                fibres[PLASTIC, i] = here - stress / modulus
            elif here < plastic:
                fibres[SECANT, i] = stress / (here - plastic)
