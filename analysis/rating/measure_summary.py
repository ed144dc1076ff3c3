"""Braces, added walls and jackets as the result records them, with the check of clamps."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from taishin.analysis.assessment import Finding
from taishin.analysis.braces.clamps import clamping_force, find_clamps, slip_strength
from taishin.analysis.braces.strength import neck_strengths
from taishin.analysis.idealisation.hinges import HingedFrame
from taishin.analysis.measure_results import AddedWallResult, BraceResult, ClampResult, JacketResult
from taishin.analysis.members.jackets import jacket_shear
from taishin.analysis.rating.cases import Response
from taishin.analysis.rating.push import Loaded
from taishin.analysis.walls.strength import SHEAR_FAILURE_DRIFT


def pushed_braces(loaded: Loaded, responses: Sequence[Response], drift_caps: bool) -> tuple[BraceResult, ...]:
    at_damage, at_safety = (
        [own.push.limit(name, drift_caps) for own in responses] for name in ("damage", "safety")
    )
    damage, safety = (
        np.max([event.brace_uses[row] for event in events], axis=0)
        for row, events in enumerate((at_damage, at_safety))
    )
    forces = np.abs([loaded.braces.forces(event.forces) for event in at_safety]).max(axis=0)
    results = []
    for index, (brace, own) in enumerate(
        zip(loaded.hinged.building.braces, loaded.braces.skeletons, strict=True)
    ):
        (x0, y0), (x1, y1) = np.round(np.divide(brace.axis, 1000), 4).tolist()
        neck = neck_strengths(brace.neck, brace.steel) if brace.neck else None
        results.append(
            BraceResult(
                guid=brace.identity.guid,
                name=brace.identity.name,
                storey=brace.storey,
                axis_m=((x0, y0), (x1, y1)),
                added=brace.added,
                section=str(brace.neck.section) if brace.neck else brace.profile,
                area_mm2=round(float(brace.area), 0),
                steel=brace.steel.name,
                fy_mpa=float(brace.steel.fy),
                slenderness=round((brace.free_length or own.length) / brace.radius, 1),
                neck_kn=(_kn(neck[0]), _kn(neck[1]), _kn(neck[2])) if neck else None,
                buckling_kn=_kn(own.buckling),
                tension_kn=_kn(own.tension.strength),
                compression_kn=_kn(own.compression.strength),
                force_kn=_kn(forces[index]),
                damage_use=round(float(damage[index]), 3),
                safety_use=round(float(safety[index]), 3),
                source=brace.source,
            )
        )
    return tuple(results)


def checked_clamps(
    loaded: Loaded, responses: Sequence[Response], drift_caps: bool
) -> tuple[ClampResult, ...]:
    building, results = loaded.hinged.building, []
    pushed = [loaded.braces.forces(own.push.limit("safety", drift_caps).forces) for own in responses]
    for clamp in find_clamps(building.braces, building.elevations):
        force = max(map(clamp.resultant, [clamp.at_strength, *(own[list(clamp.braces)] for own in pushed)]))
        slip, (x, y, z) = slip_strength(clamp.bars, clamp.retensioned), clamp.place
        results.append(
            ClampResult(
                place_m=(round(x / 1000, 4), round(y / 1000, 4), round(z / 1000, 4)),
                level=clamp.level,
                braces=clamp.braces,
                bars=clamp.bars,
                clamping_kn=_kn(clamping_force(clamp.bars, clamp.retensioned)),
                force_kn=_kn(force),
                slip_kn=_kn(slip),
                passed=force <= slip,
            )
        )
    return tuple(results)


def summarise_added_walls(hinged: HingedFrame) -> tuple[AddedWallResult, ...]:
    results = []
    for index, own in hinged.added_walls.items():
        panel, side = hinged.frame.piers[index].panel, int(np.argmax(own.column_uses))
        results.append(
            AddedWallResult(
                guid=panel.wall.identity.guid,
                name=panel.wall.identity.name,
                storey=panel.wall.storey,
                wall=panel.index,
                model="strut" if own.is_a_strut else "three_member",
                strut_ratio=round(own.weaker.strut_ratio, 3),
                mode="column_shear" if own.is_a_strut and own.column_uses[side] > 1 else own.weaker.mode,
                strength_kn=_kn(max(force for _, force in hinged.shear_backbones[index])),
                drift_capacity=round(own.drift_capacity if own.is_a_strut else SHEAR_FAILURE_DRIFT, 6),
                column_demand_kn=_kn(own.struts[side].column_demand),
                column_strength_kn=_kn(own.column_strengths[side]),
            )
        )
    return tuple(results)


def summarise_jackets(hinged: HingedFrame) -> tuple[JacketResult, ...]:
    return tuple(
        JacketResult(
            guid=jacket.identity.guid,
            name=jacket.identity.name,
            storey=hinged.frame.member_storeys[index],
            member=index,
            thickness_mm=float(jacket.thickness),
            steel=jacket.steel.name,
            added_shear_kn=_kn(min(jacket_shear(jacket, column.shape, plane) for plane in (0, 1))),
        )
        for index, column in enumerate(hinged.building.columns)
        if (jacket := column.jacket)
    )


def clamp_findings(braces: Sequence[BraceResult], clamps: Sequence[ClampResult]) -> Iterator[Finding]:
    if slipping := [own for own in clamps if not own.passed]:
        guids = tuple(dict.fromkeys(braces[index].guid for own in slipping for index in own.braces))
        values = {"count": len(slipping), "ratio": max(own.force_kn / own.slip_kn for own in slipping)}
        yield Finding(
            code="clamp_slips", severity="error", guids=tuple(filter(None, guids)), values={**values}
        )


def _kn(force: float) -> float:
    return round(float(force) / 1000, 1) if math.isfinite(force) else 0.0
