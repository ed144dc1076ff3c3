"""The walls as the result records them, and the roles that they give to the elements of the file."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from taishin.analysis.assessment import Crack, Leakage, PartKind, WallResult
from taishin.analysis.building import Slits, Wall
from taishin.analysis.criteria import Site
from taishin.analysis.rating.cases import Response
from taishin.analysis.rating.push import Loaded
from taishin.analysis.record import in_metres
from taishin.analysis.walls.cracks import residual_cracks
from taishin.analysis.walls.leakage import allowed_crack_area
from taishin.analysis.walls.panels import Panel


def summarise_walls(
    loaded: Loaded, responses: Sequence[Response], site: Site, drift_caps: bool
) -> tuple[WallResult, ...]:
    """One for each concrete wall. They come first among the building's walls, so indices agree."""
    walling = loaded.hinged.frame.walling
    drifts = np.max([response.event("function", drift_caps).wall_drifts for response in responses], axis=0)
    working, in_cores = {panel.index for panel in walling.working}, loaded.hinged.frame.walls_in_cores
    walls = (
        _wall(panel, loaded, float(drifts[panel.index]), site, panel.index in working)
        for panel in walling.panels
        if panel.role != "infill"
    )
    return tuple(replace(own, role="core_wall") if at in in_cores else own for at, own in enumerate(walls))


def _wall(panel: Panel, loaded: Loaded, drift: float, site: Site, works: bool) -> WallResult:
    given, layout, plane = panel.wall, panel.layout, panel.plane
    designed: Wall = loaded.hinged.building.walls[panel.index]
    slits = panel.slits if given.slits else Slits(source="assumed", evidence="none")
    cracks = residual_cracks(panel, drift) if works else []
    area, leakage = sum(crack.area for crack in cracks), None
    if (floor := loaded.walls.floor_areas.get(panel.index)) is not None:
        leakage = Leakage(
            floor_area_m2=round(floor / 1e6, 3),
            allowed_area_cm2=round(allowed_crack_area(site, floor) / 100, 2),
            limit_drift=_if_finite(loaded.walls.leaking[panel.index]),
            airtightness_cm2_m2=round(1e4 * site.flow_coefficient * area / floor, 3),
        )
    assert panel.role != "infill"
    parts: dict[PartKind, float] = panel.parts if works else {"idle": layout.area}
    return WallResult(
        guid=given.identity.guid,
        merged_guids=tuple(piece.guid for piece in given.merged),
        name=given.identity.name,
        role=panel.role if works else "weight_only",
        storey=given.storey,
        axis_m=(in_metres(tuple(plane.at(0))), in_metres(tuple(plane.at(layout.length)))),
        heights_m=in_metres((panel.bay.bottom, panel.bay.top)),
        thickness_mm=float(given.thickness),
        outside=given.outside,
        openings_m=tuple((*in_metres(box[:2]), *in_metres(box[2:])) for box in layout.openings),
        opening_ratio=round(panel.opening_ratio, 4),
        parts_m2={kind: round(own / 1e6, 4) for kind, own in parts.items()},
        slits_mm=(float(slits.left), float(slits.right), float(slits.bottom), float(slits.top)),
        slit_source=slits.source,
        slit_evidence=slits.evidence,
        contact_drift=_if_finite(panel.first_contact),
        fc_mpa=float(designed.concrete.fc),
        concrete_source=given.concrete.source,
        bars=" / ".join(dict.fromkeys(str(own) for own in (designed.bars, designed.level_bars) if own)),
        bars_source=given.bars.source if given.bars else "assumed",
        drift=round(drift, 6),
        cracks=tuple(
            Crack(start_m=in_metres(crack.start), end_m=in_metres(crack.end), width_mm=round(crack.width, 3))
            for crack in cracks
        ),
        crack_width_mm=round(max((crack.width for crack in cracks), default=0.0), 3),
        crack_area_cm2=round(area / 100, 2),
        leakage=leakage,
        slits_cut=slits.cut is not None,
    )


def _if_finite(drift: float) -> float | None:
    return round(float(drift), 6) if math.isfinite(drift) else None
