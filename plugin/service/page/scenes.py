"""What the 3D view needs beside the shapes: names, colours, and each push as stills."""

from itertools import accumulate
from typing import Any, get_args

from taishin.analysis.assessment import Assessment, Case, HingeState, Still
from taishin.blender.schemes import colour_schemes
from taishin.reports import naming, numbers
from taishin.reports.catalogue import Catalogue
from taishin.service.page.capacity import CM, capacity_chart, push_title


def scene_of(result: Assessment, say: Catalogue) -> dict[str, Any]:
    governing, structures = result.governing("safety")[0], result.each_structure
    return {
        "elements": [[own.guid, own.name or own.ifc_class, say.role(own.role)] for own in result.elements],
        "schemes": {own["name"]: own for own in colour_schemes(result, say)},
        "states": len(get_args(HingeState)),
        "structures": [_structure(own) for own in structures],
        "pushes": [
            {
                "structure": place,
                "title": push_title(result, structure, case, say),
                "governs": case is governing,
                "chart": capacity_chart(structure, case, say),
                "stills": [_still(case, own, say) for own in case.stills],
            }
            for place, structure in enumerate(structures)
            for case in structure.cases
            if case.stills
        ],
    }


def _structure(structure: Assessment) -> dict[str, Any]:
    building = structure.building
    return {
        "origin": building.placement.origin_m,
        "angle": building.placement.angle_deg,
        "levels": list(accumulate((own.height_m for own in building.storeys), initial=0.0)),
        "storeys": [naming.storey(structure, place) for place in range(len(building.storeys))],
        "members": [[own.guid, *own.merged_guids] for own in structure.members],
    }


def _still(case: Case, still: Still, say: Catalogue) -> dict[str, Any]:
    drift = max(storey.drift[still.step] for storey in case.storeys)
    shear = numbers.whole(case.curve.base_shear_kn[still.step])
    is_beyond = any("safety" in own.limits and own.step < still.step for own in case.stills)
    names = [say(f"limit.{own}") for own in still.limits] or [say("web.view.beyond")] * is_beyond
    return {
        "motions": list(zip(still.x_m, still.y_m, still.turn_rad, strict=True)),
        "states": still.states,
        "limits": still.limits,
        "title": say("report.comma").join(names),
        "caption": say("web.view.still", drift=numbers.drift(drift), shear=shear),
        "at": [CM * case.curve.sd_m[still.step], case.curve.sa_ms2[still.step]],
    }
