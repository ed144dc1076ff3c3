"""The building and its members as the result records them."""

import math
from collections.abc import Sequence
from functools import partial

import numpy as np

from taishin.analysis.arrays import Floats
from taishin.analysis.assessment import Basis, BuildingSummary, MemberResult, Spectrum, StoreySummary, Xyz
from taishin.analysis.building import Beam, Building, Column, Wall
from taishin.analysis.code.spectrum import rare_demand, very_rare_demand
from taishin.analysis.criteria import Options, Site
from taishin.analysis.idealisation.frame import Frame
from taishin.analysis.idealisation.hinges import HingedFrame
from taishin.analysis.idealisation.plan import slab_area
from taishin.analysis.rating.cases import HINGE_STATES, Response
from taishin.analysis.rating.member_limits import Uses, hinge_states, worst_cause
from taishin.analysis.rating.push import Loaded
from taishin.analysis.rating.regularity import Regularity
from taishin.analysis.record import source_of_all
from taishin.analysis.reinforcement import Bars
from taishin.analysis.sections.column import ColumnSection
from taishin.analysis.shapes import Circle, Profile
from taishin.analysis.system_results import TendonResult


def summarise_building(frame: Frame, regularity: Regularity) -> BuildingSummary:
    building, storeys = frame.building, []
    for index, (storey, weight, rs, re) in enumerate(
        zip(building.storeys, frame.storeys.weights, *regularity, strict=True)
    ):
        slabs = [slab for slab in building.slabs if slab.level == index + 1]
        storeys.append(
            StoreySummary(
                name=storey.name,
                guid=storey.guid or None,
                height_m=storey.height / 1000,
                weight_kn=float(weight / 1000),
                floor_area_m2=sum(map(slab_area, slabs)) / 1e6,
                stiffness_ratio=(float(rs[0]), float(rs[1])),
                eccentricity_ratio=(round(float(re[0]), 6), round(float(re[1]), 6)),
                outlines_m=tuple(tuple((x / 1000, y / 1000) for x, y in slab.outline) for slab in slabs),
            )
        )
    return BuildingSummary(
        name=building.name,
        height_m=building.height / 1000,
        weight_kn=sum(storey.weight_kn for storey in storeys),
        storeys=tuple(storeys),
        placement=building.provenance.placement,
    )


def summarise_members(
    loaded: Loaded, responses: Sequence[Response], drift_caps: bool
) -> tuple[MemberResult, ...]:
    hinged, axial = loaded.hinged, loaded.structure.face_forces().axial
    at_damage, at_safety = (
        Uses(*(np.max(field, axis=0) for field in zip(*uses, strict=True)))
        for uses in (
            [response.push.limit("damage", drift_caps).worst for response in responses],
            [response.push.limit("safety", drift_caps).worst for response in responses],
        )
    )
    damage, safety, states = (
        at_damage.damage.max(axis=2),
        at_safety.safety.max(axis=2),
        hinge_states(at_safety),
    )
    results, frame = [], hinged.frame
    for index, (span, (identity, *merged)) in enumerate(zip(frame.spans, frame.identities, strict=True)):
        start, end = np.max(span.faces, axis=0)
        with_its_section = (
            _of_wall(hinged, index) if index in frame.wall_members else _of_member(hinged, index)
        )
        results.append(
            with_its_section(
                guid=identity.guid,
                merged_guids=tuple(piece.guid for piece in merged),
                name=identity.name,
                mark=identity.label,
                storey=frame.member_storeys[index],
                axis_m=_in_metres(span.ends),
                hinges_m=_in_metres(span.ends + np.outer([start, -end], span.direction)),
                axial_ratio=round(float(axial[index] / _squash_load(hinged, index)), 4),
                damage_use=round(float(damage[:, index].max()), 3),
                damage_cause=worst_cause(hinged, index, damage[:, index]),
                safety_use=round(float(safety[:, index].max()), 3),
                safety_cause=worst_cause(hinged, index, safety[:, index]),
                ductility=round(float(at_safety.ductility[index].max()), 2),
                state=HINGE_STATES[states[index].max()],
                tendons=_tendons(hinged, index),
            )
        )
    return tuple(results)


def _of_member(hinged: HingedFrame, index: int) -> partial[MemberResult]:
    member, section = _member(hinged.building, index), hinged.sections[index]
    is_column = isinstance(section, ColumnSection)
    ends: list[tuple[Bars, ...]] = (
        [(section.bars,)]
        if isinstance(section, ColumnSection)
        else [(own.top, own.bottom) for own in hinged.beam_ends.get(index, (section,))]
    )
    sources = [bars.source for end in ends for bars in end]
    span, tendons = hinged.frame.spans[index], _tendons(hinged, index)
    bars = "; ".join(dict.fromkeys(" / ".join(map(str, end)) for end in ends))
    return partial(
        MemberResult,
        role="column" if is_column else "beam" if section.hoops.legs else "slab",
        shape="circle"
        if isinstance(member.shape, Circle)
        else "profile"
        if isinstance(member.shape, Profile)
        else "rectangle",
        width_mm=float(member.shape.width),
        depth_mm=float(member.shape.depth),
        angle_deg=_heading(span.depth_axis if is_column else span.direction),
        fc_mpa=float(section.fc),
        fy_mpa=tendons.fy_mpa if tendons else float(section.fy),
        bars=f"PC {tendons.area_mm2:.0f} mm²" if tendons else bars,
        hoops=str(section.hoops),
        concrete_source=member.concrete.source,
        bars_source=tendons.source if tendons else source_of_all(sources),
        hoops_source=section.hoops.source,
    )


def _of_wall(hinged: HingedFrame, index: int) -> partial[MemberResult]:
    """A core has the concrete and the bars of its longest wall."""
    wall = hinged.building.walls[hinged.frame.wall_members[index][0].panel.index]
    source, core = wall.bars.source if wall.bars else "assumed", hinged.core_sections.get(index)
    depth, width = (
        np.ptp(core.outline, axis=1) if core else (hinged.pier_sections[index].length, wall.thickness)
    )
    return partial(
        MemberResult,
        role="core" if core else "wall",
        shape="profile" if core else "rectangle",
        width_mm=float(round(width, 1)),
        depth_mm=float(round(depth)),
        angle_deg=_heading(hinged.frame.spans[index].depth_axis),
        fc_mpa=float(wall.concrete.fc),
        fy_mpa=float(wall.fy or 0.0),
        bars=str(wall.bars),
        hoops=str(wall.level_bars or wall.bars),
        concrete_source=wall.concrete.source,
        bars_source=source,
        hoops_source=source,
    )


def _tendons(hinged: HingedFrame, index: int) -> TendonResult | None:
    if (prestress := hinged.prestress.get(index)) is None:
        return None
    walls = [hinged.building.walls[pier.panel.index] for pier in hinged.frame.wall_members.get(index, ())]
    parts: Sequence[Column | Beam | Wall] = walls or [_member(hinged.building, index)]
    sources = [part.tendons.source for part in parts if part.tendons]
    return TendonResult(
        area_mm2=round(prestress.area, 1),
        fy_mpa=float(prestress.fy),
        prestress_kn=round(prestress.force / 1000, 1),
        source=source_of_all(sources),
    )


def _member(building: Building, index: int) -> Column | Beam:
    columns = building.columns
    return columns[index] if index < len(columns) else building.beams[index - len(columns)]


def _squash_load(hinged: HingedFrame, index: int) -> float:
    if core := hinged.core_sections.get(index):
        return core.squash_load
    if pier := hinged.pier_sections.get(index):
        return pier.length * pier.fabric.thickness * pier.fabric.fc
    return hinged.sections[index].shape.area * hinged.sections[index].fc


def _heading(vector: Floats) -> float:
    return round(math.degrees(math.atan2(vector[1], vector[0])), 3) + 0.0


def summarise_basis(site: Site, options: Options) -> Basis:
    return Basis(
        zone=site.zone,
        soil=site.soil,
        spectra=site.spectra.name if site.spectra else None,
        year=options.year,
        p_delta=options.p_delta,
        drift_caps=options.drift_caps,
        slab_flanges=options.slab_flanges,
        airtightness_cm2_m2=site.airtightness,
        flow_coefficient=site.flow_coefficient,
        confinement=options.confinement,
        joint_panels=options.joint_panels,
    )


def site_spectrum(site: Site) -> Spectrum:
    """At periods close enough to draw it, its corners among them."""
    corners = site.spectra.periods if site.spectra else (0.16, 0.576, 0.64, 0.864, 1.152)
    periods = sorted({0.0, *corners, *np.round(np.geomspace(0.02, 10, 100), 3).tolist()})
    return Spectrum(
        period_s=tuple(periods),
        sa_ms2=tuple(rare_demand(period, site) for period in periods),
        very_rare_ms2=tuple(very_rare_demand(period, site) for period in periods),
    )


def _in_metres(points: Floats) -> tuple[Xyz, Xyz]:
    (x0, y0, z0), (x1, y1, z1) = np.round(points / 1000, 4).tolist()
    return (x0, y0, z0), (x1, y1, z1)
