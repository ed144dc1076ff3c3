"""Springs with a piecewise-linear backbone and a cyclic rule, and dashpots."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from taishin.analysis.arrays import Record, Records
from taishin.analysis.compiled import kernel

CORNERS = 5
UNLOADING_EXPONENT = -0.4
CREEPING = 1.0
"""mm/s. Below this speed a dashpot is linear, or its tangent would be infinite at rest."""

TAKEDA, ELASTIC, BILINEAR, GAP, VISCOUS = range(5)
"""An elastic spring returns along its backbone. A bilinear one has its first two legs, and hardens
kinematically. A gap is a bilinear spring beside a stop, which gives what the backbone has more beyond its
second corner, and nothing until it is hit."""

Backbone: TypeAlias = Sequence[tuple[float, float]]
"""Corners (deformation, force) after the origin, as magnitudes: cracking, yield, then up to three more.
The last leg runs on without end."""

# Fields of shape (2,) hold the positive side and then the negative, each as a magnitude.
SPRING = np.dtype(
    [
        ("rule", np.int64),
        ("corners", np.int64, (2,)),
        ("x", np.float64, (2, CORNERS)),
        ("y", np.float64, (2, CORNERS)),
        ("series", np.float64),
        ("deformation", np.float64),
        ("force", np.float64),
        ("reach", np.float64, (2,)),  # the farthest deformation so far
        ("origin", np.float64, (2,)),  # where reloading towards that side starts from
        ("sliding", np.float64),  # the force of a bilinear spring, or the speed of a dashpot
        ("exponent", np.float64),
        ("per_step", np.float64),  # 2/Δt while it is shaken; at 0, a dashpot gives no force
    ],
    align=True,
)


@dataclass(frozen=True)
class Spring:
    positive: Backbone
    negative: Backbone
    series: float = 0.0
    """A flexibility that the backbones include but the member supplies. Takeda's rule is for both."""
    rule: int = TAKEDA
    exponent: float = 1.0

    @classmethod
    def dashpot(cls, coefficient: float, exponent: float) -> "Spring":
        at_unit_speed = ((1.0, coefficient),)
        return cls(at_unit_speed, at_unit_speed, rule=VISCOUS, exponent=exponent)

    @classmethod
    def linear(cls, flexibility: float) -> "Spring":
        far = ((1e6, 1e6 / flexibility),)
        return cls(far, far)

    @property
    def flexibility(self) -> float:
        """Its own, at first."""
        deformation, force = self.positive[0]
        return 0.0 if self.rule == VISCOUS else deformation / force - self.series

    def write(self, record: Record) -> None:
        """Set the record's backbones. A spring that has moved is taken to have come along them."""
        for side, backbone in enumerate((self.positive, self.negative)):
            record["corners"][side] = len(backbone)
            for corner, (deformation, force) in enumerate(backbone):
                record["x"][side, corner] = deformation - self.series * force
                record["y"][side, corner] = force
        record["series"], record["rule"], record["exponent"] = self.series, self.rule, self.exponent
        record["reach"] = record["x"][:, 0]
        record["origin"] = 0.0


def spring_records(springs: Sequence[Spring]) -> Records:
    """At rest. A frame has many alike, and each of those is written once."""
    kinds: dict[tuple[object, ...], int] = {}
    records = np.zeros(len(springs), SPRING)
    firsts = [
        kinds.setdefault((*own.positive, own.series, own.rule, own.exponent, *own.negative), index)
        for index, own in enumerate(springs)
    ]
    for index in kinds.values():
        springs[index].write(records[index])
    return records[np.array(firsts, np.int64)]


@kernel
def backbone_force(spring: Record, side: int, deformation: float) -> tuple[float, float]:
    x, y = spring["x"], spring["y"]
    x0, y0, corner = 0.0, 0.0, 0
    while corner < spring["corners"][side] - 1 and deformation > x[side, corner]:
        x0, y0 = x[side, corner], y[side, corner]
        corner += 1
    slope = (y[side, corner] - y0) / (x[side, corner] - x0)
    return y0 + slope * (deformation - x0), slope


@kernel
def unloading_stiffness(spring: Record, side: int) -> float:
    """Takeda: towards the opposite cracking point; after yield, softer as the ductility grows."""
    x, y, series, reach = spring["x"], spring["y"], spring["series"], spring["reach"][side]
    force, _ = backbone_force(spring, side, reach)
    if spring["corners"][side] < 2 or reach <= x[side, 1]:
        return float((force + y[1 - side, 0]) / (reach + x[1 - side, 0]))
    at_yield = (x[side, 1] + x[1 - side, 0]) / (y[side, 1] + y[1 - side, 0]) + series
    ductility = (reach + series * force) / (x[side, 1] + series * y[side, 1])
    flexibility = at_yield * max(ductility, 1.0) ** -UNLOADING_EXPONENT - series
    return float(max(1 / flexibility, force / reach))


@kernel
def spring_force(spring: Record, deformation: float) -> tuple[float, float, float]:
    """Force and tangent on moving from the committed state, and what its rule must remember of that move."""
    rule, side = spring["rule"], 0 if deformation >= 0 else 1
    if rule == TAKEDA:
        return _takeda(spring, deformation)
    if rule == ELASTIC:
        force, slope = backbone_force(spring, side, abs(deformation))
        return math.copysign(force, deformation), slope, 0.0
    if rule == VISCOUS:
        return _dashpot(spring, deformation)
    sliding, slope = _bilinear(spring, deformation)
    if rule == BILINEAR:
        return sliding, slope, sliding
    blow, stiffness = _stop(spring, side, abs(deformation))
    return sliding + (1.0 - 2.0 * side) * blow, slope + stiffness, sliding


@kernel
def _second_leg(spring: Record, side: int, deformation: float) -> tuple[float, float]:
    x, y = spring["x"], spring["y"]
    slope = (y[side, 1] - y[side, 0]) / (x[side, 1] - x[side, 0])
    return y[side, 0] + slope * (deformation - x[side, 0]), slope


@kernel
def _bilinear(spring: Record, deformation: float) -> tuple[float, float]:
    side = 0 if deformation >= spring["deformation"] else 1
    sign, stiffness = 1.0 - 2.0 * side, spring["y"][side, 0] / spring["x"][side, 0]
    elastic = spring["sliding"] + stiffness * (deformation - spring["deformation"])
    bound, slope = _second_leg(spring, side, sign * deformation)
    return (elastic, stiffness) if sign * elastic <= bound else (sign * bound, slope)


@kernel
def _stop(spring: Record, side: int, deformation: float) -> tuple[float, float]:
    """It unloads towards the point where it was first hit."""
    gap = spring["x"][side, 1]
    if deformation <= gap:
        return 0.0, 0.0
    reach = max(spring["reach"][side], deformation)
    (whole, slope), (beside, hardening) = (
        backbone_force(spring, side, reach),
        _second_leg(spring, side, reach),
    )
    secant = max(whole - beside, 0.0) / (reach - gap)
    return secant * (deformation - gap), slope - hardening if secant and deformation == reach else secant


@kernel
def _dashpot(spring: Record, deformation: float) -> tuple[float, float, float]:
    """Its speed follows the trapezoidal rule, as that of the structure does."""
    per_step, exponent = spring["per_step"], spring["exponent"]
    speed = per_step * (deformation - spring["deformation"]) - spring["sliding"]
    square = speed**2 + CREEPING**2
    secant = spring["y"][0, 0] * math.pow(square, (exponent - 1) / 2)
    return secant * speed, per_step * secant * (1 + (exponent - 1) * speed**2 / square), speed


@kernel
def _takeda(spring: Record, deformation: float) -> tuple[float, float, float]:
    side = 0 if deformation >= spring["deformation"] else 1
    sign = 1.0 - 2.0 * side
    to, start, force = sign * deformation, sign * spring["deformation"], sign * spring["force"]
    origin, reach = spring["origin"][side], spring["reach"][side]
    stiffness = unloading_stiffness(spring, side if force > 0 else 1 - side)
    unloaded = force + stiffness * (to - start)
    if force <= 0:
        origin = start - force / stiffness
        if to <= origin:
            return sign * unloaded, stiffness, origin
    peak = backbone_force(spring, side, reach)[0]
    if to >= reach:
        aimed, slope = backbone_force(spring, side, to)
        # Back on its backbone, it follows that even where it stiffens, as when a gap closes.
        if force + stiffness * (reach - start) >= (1 - 1e-9) * peak:
            return sign * aimed, slope, origin
    else:
        slope = peak / (reach - origin)
        aimed = slope * (to - origin)
    if force > 0 and unloaded < aimed:
        return sign * unloaded, stiffness, origin
    return sign * aimed, slope, origin


@kernel
def commit_spring(spring: Record, deformation: float) -> None:
    force, _, memory = spring_force(spring, deformation)
    side = 0 if deformation >= spring["deformation"] else 1
    spring["origin"][side] = spring["sliding"] = memory
    spring["reach"][side] = max(spring["reach"][side], (1.0 - 2.0 * side) * deformation)
    spring["deformation"], spring["force"] = deformation, force
