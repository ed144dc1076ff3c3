"""What the storey entities say: names, and hints of where the ground is. Levels come from geometry."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import ifcopenshell
from ifcopenshell import entity_instance
from ifcopenshell.util.placement import get_local_placement

from taishin.ifc_mapping import tolerances as tol
from taishin.ifc_mapping.elements.properties import Properties, value_of
from taishin.ifc_mapping.elements.substances import normalise

_BASEMENT = re.compile(
    r"basement|underground|below ground|cellar|keller|untergesch|\b\d?\.? ?ug\b|kelder|sous.?sol"
    r"|sotano|subsolo|interrato|^bf$|地下|负.层|지하|подвал"
)
_BASEMENT_CODE = re.compile(r"\bb ?\d ?f?l?\b")
"""B1 is as likely to be a block, as in "Tower B 1F", so it counts only below zero or below a ground floor."""
_FOUNDATION = re.compile(r"foundation|footing|fundament|funda[cz]|fondation|fondazion|ciment|基礎|基础|기초")
_GROUND = re.compile(
    r"(?<!under)(?<!below )ground|\bg[fl]\b|erdgesch|\beg\b|begane|rez.de|\brdc\b"
    r"|planta baja|terreo|piano terra|首层|一层"
    r"|(?<![\d-])(1 ?(fl?\b|階|层|층|этаж)|f1\b|(level|nivel|niveau|ebene|标高|レベル) ?0?[01]$)"
)


@dataclass(frozen=True)
class StoreyMark:
    guid: str
    name: str
    z: float
    """In the file's world coordinates, mm."""
    elevation: float
    """From the project's own zero, mm."""
    is_basement: bool
    is_foundation: bool
    is_ground: bool


def storey_marks(file: ifcopenshell.file, properties: Properties, mm_per_unit: float) -> list[StoreyMark]:
    storeys = list(file.by_type("IfcBuildingStorey"))
    placed = [_placed_height(storey) * mm_per_unit for storey in storeys]
    stated = [(storey.Elevation or 0.0) * mm_per_unit for storey in storeys]
    # Some exporters fill in only the placements, and some only the elevations.
    if len(set(placed)) == 1 and len(set(stated)) > 1:
        placed = [z + elevation for z, elevation in zip(placed, stated, strict=True)]
    elif len(set(stated)) == 1 and len(set(placed)) > 1:
        stated = [z - _building_height(file) * mm_per_unit for z in placed]
    names = [(storey.Name or storey.LongName or "").replace("\ufeff", "").strip() for storey in storeys]
    grounds = [z for z, name in zip(placed, names, strict=True) if _names_the_ground(normalise(name))]
    marks = []
    for storey, name, z, elevation in zip(storeys, names, placed, stated, strict=True):
        words = normalise(name)
        is_low = elevation < -tol.MAX_PLINTH or any(z < ground for ground in grounds)
        is_basement = bool(_BASEMENT.search(words) or (is_low and _BASEMENT_CODE.search(words)))
        # Revit writes AboveGround = false wherever nobody has set it, so it counts only below zero.
        buried = any(value_of(item) is False for item in properties.named(storey, "aboveground"))
        marks.append(
            StoreyMark(
                storey.GlobalId or "",
                name,
                z,
                elevation,
                is_basement=is_basement,
                is_foundation=bool(_FOUNDATION.search(words)) or buried,
                is_ground=bool(_GROUND.search(words)) and not is_basement,
            )
        )
    return sorted(marks, key=lambda mark: (mark.z, mark.name, mark.guid))


def project_zero(file: ifcopenshell.file, marks: Sequence[StoreyMark], mm_per_unit: float) -> float:
    """The height that the drawings call 0, in the file's world coordinates."""
    return marks[0].z - marks[0].elevation if marks else _building_height(file) * mm_per_unit


def _building_height(file: ifcopenshell.file) -> float:
    return min(map(_placed_height, file.by_type("IfcBuilding")), default=0.0)


def _names_the_ground(words: str) -> bool:
    return bool(_GROUND.search(words)) and not (_BASEMENT.search(words) or _BASEMENT_CODE.search(words))


def _placed_height(product: entity_instance) -> float:
    try:
        return float(get_local_placement(product.ObjectPlacement)[2, 3])
    except AttributeError:  # a placement on a grid or an alignment
        return 0.0
