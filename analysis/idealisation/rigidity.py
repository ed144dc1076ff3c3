"""The stiffness of columns and beams, of their concrete alone: storey checks must not depend on bars."""

import math
from collections.abc import Sequence

import numpy as np

from taishin.analysis.building import Beam
from taishin.analysis.idealisation.plan import midpoints
from taishin.analysis.materials.concrete import shear_modulus
from taishin.analysis.members.line import Pair, Rigidity
from taishin.analysis.members.rotations import stiffened_share
from taishin.analysis.sections.beam import Flange, tee_inertia
from taishin.analysis.sections.column import centroid
from taishin.analysis.sections.profile import profile_inertias, web_width
from taishin.analysis.sections.wall import Fin, Wing
from taishin.analysis.shapes import Circle, Profile, Rectangle, Shape

CRACKED_TORSION = 0.1
"""The share of torsional stiffness counted (ours). Twist has no hinge, so it must carry little."""
SHEAR_SHAPE_FACTOR = 1.2
"""Of a rectangle."""


def rigidity(shape: Shape, flange: Flange, modulus: float) -> Rigidity:
    shear = shear_modulus(modulus)
    if isinstance(shape, Profile):
        along, across = profile_inertias(shape)
        # Saint-Venant's estimate of the torsion constant of a solid section.
        torsion = shape.area**4 / (40 * (along + across))
        webs = web_width(shape, 0) * shape.depth, web_width(shape, 1) * shape.width
        return Rigidity(
            modulus * shape.area,
            (modulus * along, modulus * across),
            (shear * webs[0] / SHEAR_SHAPE_FACTOR, shear * webs[1] / SHEAR_SHAPE_FACTOR),
            CRACKED_TORSION * shear * torsion,
        )
    if isinstance(shape, Circle):
        inertia = math.pi * shape.diameter**4 / 64
        inertias, shear_area, torsion = (inertia, inertia), 0.9 * shape.area, 2 * inertia
    else:
        thin, thick = sorted((shape.width, shape.depth))
        inertias = (tee_inertia(shape, flange), shape.area * shape.width**2 / 12)
        shear_area = shape.area / SHEAR_SHAPE_FACTOR
        torsion = thick * thin**3 * (1 / 3 - 0.21 * thin / thick * (1 - (thin / thick) ** 4 / 12))
    return Rigidity(
        axial=modulus * shape.area,
        bending=(modulus * inertias[0], modulus * inertias[1]),
        shear=(shear * shear_area, shear * shear_area),
        torsion=CRACKED_TORSION * shear * torsion,
    )


def column_rigidity(shape: Shape, wings: Sequence[Wing], modulus: float) -> Rigidity:
    """About the centroid of the column with its wings."""
    own, centre = rigidity(shape, Flange(), modulus), centroid(shape, wings)
    axial, bending, shear = own.axial, list(own.bending), list(own.shear)
    for plane in (0, 1):
        bending[plane] += own.axial * centre[plane] ** 2
    for wing in wings:
        area = wing.length * wing.fabric.thickness
        axial += modulus * area
        for plane in (0, 1):
            arm, reach = (wing.root[plane] + wing.tip[plane]) / 2 - centre[plane], wing.reach(plane)
            across = wing.fabric.thickness * wing.reach(1 - plane) / wing.length
            bending[plane] += modulus * area * (arm**2 + (reach**2 + across**2) / 12)
            shear[plane] += shear_modulus(modulus) * area * (reach / wing.length) ** 2 / SHEAR_SHAPE_FACTOR
    return Rigidity(axial, (bending[0], bending[1]), (shear[0], shear[1]), own.torsion)


def haunch_stiffening(beam: Beam, flange: Flange, shear_spans: Pair) -> float:
    """The inertia of the uniform beam that sways as this one does, over that of its span."""
    own, shares, flexibility = tee_inertia(beam.shape, flange), midpoints(40), 0.0
    for haunch, shear_span in zip(beam.haunches, shear_spans, strict=True):
        profile = (
            ((0, haunch.length), (haunch.depth, beam.shape.depth)) if haunch else ((0,), (beam.shape.depth,))
        )
        depths = np.interp((1 - shares) * shear_span, *profile)
        inertias = [tee_inertia(Rectangle(beam.shape.width, depth), flange) for depth in depths]
        flexibility += float(np.average(own / np.array(inertias), weights=shares**2)) / 2
    return 1 / flexibility


def hinge_shape(beam: Beam, end: int, shear_span: float) -> Rectangle:
    """A haunched end yields at its face or at its toe. This section, at the face, yields with the first."""
    if (haunch := beam.haunches[end]) is None:
        return beam.shape
    at_toe = beam.shape.depth * shear_span / max(shear_span - haunch.length, 1.0)
    return Rectangle(beam.shape.width, round(min(haunch.depth, at_toe)))


def stiffening(shape: Rectangle, flange: Flange, at_end: Sequence[Fin], along: Sequence[Fin]) -> float:
    """α: the inertia of a beam along its span over that at its end, where a slit may cut its walls."""
    return tee_inertia(shape, flange, along) / tee_inertia(shape, flange, _uncut(at_end))


def beam_rigidity(
    shape: Rectangle,
    flange: Flange,
    ends: Sequence[Sequence[Fin]],
    along: Sequence[Fin],
    shear_spans: Pair,
    modulus: float,
) -> Rigidity:
    """That of the uniform beam that sways as this one does, whose walls differ within D/2 of its ends."""
    own = rigidity(shape, flange, modulus)
    if not along and not any(ends):
        return own
    flexibilities = [
        stiffened_share(min(shape.depth / 2 / shear_span, 1.0), stiffening(shape, flange, fins, along))
        / tee_inertia(shape, flange, _uncut(fins))
        for fins, shear_span in zip(ends, shear_spans, strict=True)
    ]
    area = sum(fin.height * fin.fabric.thickness for fin in along)
    return own._replace(
        axial=own.axial + modulus * area,
        bending=(2 * modulus / sum(flexibilities), own.bending[1]),
        shear=(own.shear[0] + shear_modulus(modulus) * area / SHEAR_SHAPE_FACTOR, own.shear[1]),
    )


def _uncut(fins: Sequence[Fin]) -> list[Fin]:
    return [fin for fin in fins if not fin.is_slit]
