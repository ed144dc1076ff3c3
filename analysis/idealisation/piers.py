"""Walls as lines: piers, and their rigid edges.

A shear wall is Kabeyasawa's three members between rigid edges: its two columns, and a panel with fibre hinges
and a shear spring. A mullion is such a panel alone.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from taishin.analysis.arrays import UP, Floats
from taishin.analysis.building import Building, Column, Wall
from taishin.analysis.idealisation.attachments import fabric_of, level_fabric
from taishin.analysis.idealisation.spans import RIGID_ZONE_SETBACK, Span
from taishin.analysis.idealisation.walling import Edge, Pier, Walling
from taishin.analysis.materials.concrete import elastic_modulus, shear_modulus
from taishin.analysis.materials.springs import Backbone, Spring
from taishin.analysis.members.line import SHEAR_SPRING_SHARE, Line, Rigidity
from taishin.analysis.sections.core import Boundary, ConfinementModel
from taishin.analysis.sections.pier import PierSection
from taishin.analysis.sections.tendons import Prestress
from taishin.analysis.walls.strength import ShearWall

RIGID = 10.0
"""An edge is this many times as stiff as its pier."""
LONGEST_HINGES = 0.3
"""Together, of a pier's flexible height. Longer ones would be softer than the whole pier."""

_IN_PLANE = np.diag([1.0, 1.0, 1.0, 0.0, 0.0, 0.0])


def pier_span(pier: Pier, building: Building) -> Span:
    """Outside its openings a mullion is rigid. A whole panel deforms from floor to floor."""
    panel, strip = pier.panel, pier.strip
    foot, head = building.elevations[panel.wall.storey : panel.wall.storey + 2]
    faces = (panel.bay.bottom + strip.sill - foot, head - panel.bay.bottom - strip.head)
    setback = math.inf if panel.is_whole else RIGID_ZONE_SETBACK * strip.width
    zones = (max(faces[0] - setback, 0.0), max(faces[1] - setback, 0.0))
    ends, half = np.array([(*pier.centre, foot), (*pier.centre, head)]), (strip.head - strip.sill) / 2
    depths = ((0.0, 0.0), (0.0, 0.0))
    return Span(
        ends, np.array([*panel.plane.along, 0.0]), (faces, faces), (zones, zones), depths, (half, half)
    )


def sheared_height(pier: Pier, span: Span) -> float:
    """That over which its shear strain is measured."""
    return span.length if pier.panel.is_whole else span.clear()


def opening_reduction(pier: Pier) -> float:
    panel = pier.panel
    return 1 - (panel.opening_ratio if panel.wall.added else panel.openness) if panel.is_whole else 1.0


def pier_line(pier: Pier, span: Span, building: Building) -> Line:
    """It has no stiffness across its plane."""
    wall = building.walls[pier.panel.index]
    length, thickness = pier.strip.width, wall.thickness
    modulus = elastic_modulus(wall.concrete.fc) * opening_reduction(pier)
    area, shear = thickness * length, shear_modulus(modulus) * thickness * overall_length(pier)
    bending = (modulus * area * length**2 / 12, modulus * area * thickness**2 / 12)
    zones = span.rigid_zones
    if columns := [building.columns[column] for column in pier.columns if column is not None]:
        # Their axial forces cannot vary up the storey, so the panel alone has the whole slope of the moment.
        # Bending only near its middle, it takes that as stiffly as the wall does.
        flanges = sum(column.shape.area for column in columns) * (pier.panel.span / 2) ** 2
        share = math.sqrt(1 / (1 + 12 * flanges / (area * length**2)))
        bending, shear, rigid = (share * bending[0], bending[1]), share * shear, (1 - share) * span.length / 2
        zones = ((rigid, rigid), (rigid, rigid))
    return Line(
        nodes=(pier.feet[0], pier.heads[0]),
        partners=(pier.feet[1], pier.heads[1]),
        follows=_IN_PLANE,
        ends=span.ends,
        depth_axis=span.depth_axis,
        rigidity=Rigidity(modulus * area, bending, (shear, shear), bending[1]),
        rigid_zones=zones,
        faces=span.faces,
    )


def pier_section(pier: Pier, wall: Wall, model: ConfinementModel = "sakai") -> PierSection:
    middle = (pier.strip.start + pier.strip.end) / 2
    strips = (pier.panel.layout.piers if pier.panel.is_whole else None) or [pier.strip]
    solid = tuple((round(strip.start - middle, 1), round(strip.end - middle, 1)) for strip in strips)
    boundary = boundary_of(wall) if pier.bears and None in pier.columns else None
    return PierSection(
        round(pier.strip.width, 1), fabric_of(wall), solid, boundary, prestress_of(pier, wall), model
    )


def boundary_of(wall: Wall) -> Boundary | None:
    if (ends := wall.ends) is None or ends.length == 0:
        return None
    if not (ends.length and ends.bars and ends.hoops and ends.fy and ends.hoop_fy):
        raise ValueError("The ends of a wall lack their length, bars, hoops or grades.")
    return Boundary(ends.length, ends.bars, ends.hoops, ends.fy, ends.hoop_fy, ends.cover)


def prestress_of(pier: Pier, wall: Wall) -> Prestress | None:
    """The piers of a wall share its tendons by their lengths."""
    if (prestress := Prestress.of(wall.tendons)) is None or pier.panel.is_whole:
        return prestress
    share = pier.strip.width / sum(strip.width for strip in pier.panel.layout.piers)
    return prestress._replace(area=share * prestress.area, force=share * prestress.force)


def hinged_pier(line: Line, pier: Pier, span: Span, section: PierSection, backbone: Backbone) -> Line:
    """`backbone` is of its shear against its shear strain. Beside a column, it has one hinge, at its foot."""
    slips = [(strain * sheared_height(pier, span), force) for strain, force in backbone]
    spring = Spring(slips, slips, series=(1 - SHEAR_SPRING_SHARE) * slips[0][0] / slips[0][1])
    hinges = (section.fibres,) * (2 if pier.columns == (None, None) else 1)
    length = min(section.length / 2, LONGEST_HINGES * (span.length - sum(span.rigid_zones[0])) / len(hinges))
    return replace(line, sections=hinges, hinge_length=length, shear_springs=(spring,))


def shear_wall(pier: Pier, wall: Wall, columns: Sequence[tuple[Column, float] | None]) -> ShearWall:
    """`columns` are those at its two sides, each with the share of it that this wall has."""
    bare = ShearWall.bare(fabric_of(wall), pier.strip.width)
    bare = replace(bare, fabric=level_fabric(wall))
    if wall.ends and wall.ends.bars and wall.ends.length != 0:
        bare = replace(bare, tension_bars=max(bare.tension_bars, wall.ends.bars.area))
    if not any(columns):
        return bare
    area = bare.area + sum(column.shape.area * share for column, share in filter(None, columns))
    bars = [own[0].bars.area if own and own[0].bars else bare.tension_bars for own in columns]
    length = overall_length(pier)
    inset = max((post.end - post.start) / 2 if post else 0.05 * length for post in pier.panel.bay.posts)
    return ShearWall(bare.fabric, length, area, min(bars), length - inset)


def kept_straight(rigidity: Rigidity, pier: Pier) -> Rigidity:
    """Of a beam or an edge along the top or bottom of this pier."""
    wall, depth = pier.panel.wall, max(pier.strip.width, pier.panel.storey_height)
    modulus = elastic_modulus(wall.concrete.fc)
    bending = rigidity.bending[0] + modulus * wall.thickness * depth**3 / 12
    shear = rigidity.shear[0] + shear_modulus(modulus) * wall.thickness * depth
    return rigidity._replace(
        bending=(RIGID * bending, rigidity.bending[1]), shear=(RIGID * shear, rigidity.shear[1])
    )


def without_bending_along(directions: Sequence[Floats], depth_axis: Floats) -> Floats:
    """What a column follows that bounds walls in these directions: it does not bend in their planes."""
    cos, sin = depth_axis[:2]
    local = np.array(directions) @ np.array([[cos, -sin], [sin, cos]])
    _, weights, axes = np.linalg.svd(local)
    free = np.outer(axes[1], axes[1]) * (len(weights) < 2 or weights[1] < 0.3 * weights[0])
    follows = np.eye(6)
    follows[1:5, 1:5] = np.kron(free, np.eye(2))
    return follows


def edge_lines(walling: Walling, leaders: Mapping[int, int]) -> Iterator[Line]:
    """The edges, and a slender post at each corner that no column or framed beam keeps from rolling over.

    The joints of a core, which have `leaders`, need neither.
    """
    building = walling.building
    held = {*leaders, *(column.end for column in building.columns)}
    for edge in walling.edges:
        if leaders.get(edge.start, edge.start) != leaders.get(edge.end, edge.end):
            yield _bar(building, edge, kept_straight(_slender(edge.pier), edge.pier), UP)
    for pier in walling.piers:
        for foot, head in zip(pier.feet, pier.heads, strict=True):
            if head not in held and not (all(pier.panel.bay.posts) and pier.panel.bay.beam_depths[1]):
                held.add(head)
                yield _bar(
                    building, Edge(foot, head, pier), _slender(pier), np.array([*pier.panel.plane.along, 0])
                )


def overall_length(pier: Pier) -> float:
    posts = [post for post in pier.panel.bay.posts if post and pier.panel.is_whole]
    return pier.strip.width + sum(post.end - post.start for post in posts)


def _slender(pier: Pier) -> Rigidity:
    """A thousandth or less of anything that carries load."""
    thickness, modulus = pier.panel.wall.thickness, elastic_modulus(pier.panel.wall.concrete.fc)
    bending, shear = modulus * thickness**4 / 120, shear_modulus(modulus) * thickness**2
    return Rigidity(1e-3 * modulus * thickness**2, (bending, bending), (shear, shear), bending)


def _bar(building: Building, edge: Edge, rigidity: Rigidity, depth_axis: Floats) -> Line:
    ends = np.array([(joint.x, joint.y, joint.z) for joint in (building.joints[j] for j in edge[:2])], float)
    return Line(nodes=(edge.start, edge.end), ends=ends, depth_axis=depth_axis, rigidity=rigidity)
