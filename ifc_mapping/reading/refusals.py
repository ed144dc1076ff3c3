"""The models that cannot be rated, each told by its true cause."""

from collections import Counter
from collections.abc import Iterable, Sequence
from statistics import median

import ifcopenshell
import shapely

from taishin.analysis.errors import InputError
from taishin.analysis.idealisation.soundness import check_storeys
from taishin.analysis.idealisation.walling import Walling
from taishin.ifc_mapping import tolerances as tol
from taishin.ifc_mapping.elements.evidence import is_any_metal
from taishin.ifc_mapping.elements.makeup import Makeup
from taishin.ifc_mapping.elements.parts import Kind, Part
from taishin.ifc_mapping.floors.slabs import Deck
from taishin.ifc_mapping.frame.levels import Tier
from taishin.ifc_mapping.frame.load_path import LoadPath
from taishin.ifc_mapping.frame.sorting import Sorted
from taishin.ifc_mapping.frame.stacks import Stack
from taishin.ifc_mapping.geometry.plan import PlanIndex, hull_of, narrowest_box
from taishin.ifc_mapping.refusal import Refusal

SET_THE_UNIT = 'Give the unit in the settings, as [model] length_unit = "mm" (or cm, m, in, ft).'
_CONCRETE_ONLY = (
    "Taishin rates reinforced concrete only. "
    "If they are concrete, list the name under [concrete] materials in the settings, "
    'or give them material = "concrete" under [[elements]].'
)
_FRAMES_ONLY = "Taishin rates concrete frames, and concrete walls that carry concrete floors."
_LEVEL_ONLY = "Beams that curve are not rated, and those that slope only as the roof, up to 45°."
_SUBSTANCES = {
    "block": "masonry",
    "aerated": "masonry",
    **dict.fromkeys(("timber", "board", "insulation"), "timber or light framing"),
}
_HEIGHTS = (tol.MIN_STOREY / 2, 1_000_000.0)
"""The least and the greatest height of anything that could be a building."""


def check_parts(file: ifcopenshell.file, parts: Sequence[Part]) -> None:
    """There must be something to build with, at the size of a building."""
    if file.schema == "IFC4X3" and file.by_type("IfcBridge") and not file.by_type("IfcBuilding"):
        raise Refusal("is a model of a bridge.", "Taishin rates buildings only.")
    if not any(part.kind in ("column", "beam", "wall", "slab", "member", "proxy") for part in parts):
        export = "Export the architectural or structural model, with the solid shapes of its members."
        if file.by_type("IfcStructuralMember"):
            raise Refusal("is an analysis model: it has no physical columns, beams or slabs.", export)
        if file.by_type("IfcColumn") or file.by_type("IfcBeam"):
            raise Refusal("has columns or beams, but none that stands and has a readable shape.", export)
        if services := len(file.by_type("IfcDistributionElement")):
            raise Refusal(f"holds building services only ({services} elements), and no structure.", export)
        raise Refusal("has no columns, beams, walls or slabs.", export)
    uprights = [part.solid for part in parts if part.kind in ("column", "wall")]
    if uprights:
        height = max(solid.top for solid in uprights) - min(solid.bottom for solid in uprights)
        thickness = median(narrowest_box(solid.hull).width for solid in uprights[:: 1 + len(uprights) // 50])
        concrete = [part.solid for part in parts if part.kind == "column" and part.makeup.core == "concrete"]
        too_thin = concrete and all(narrowest_box(s.hull).width < tol.MIN_SECTION - 0.5 for s in concrete)
        if (
            thickness > tol.MAX_COLUMN_SECTION
            or (too_thin and thickness < tol.MIN_SECTION)
            or not _HEIGHTS[0] < height < _HEIGHTS[1]
            or (height < tol.MIN_STOREY and thickness < 60)
        ):
            raise Refusal(
                f"reads as {height / 1000:.4g} m tall with columns and walls {thickness / 1000:.3g} m thick, "
                "so its length unit seems to be wrong.",
                SET_THE_UNIT,
            )


def check_names(uprights: Iterable[tuple[Kind, Makeup]]) -> None:
    """Before any meshing: a frame with no walls, all of whose members are named as steel or timber, has
    nothing that could be concrete. Any other model waits for its shapes."""
    columns = []
    for kind, makeup in uprights:
        is_foreign = makeup.share("steel", "timber", "aluminium") == 1 and not is_any_metal(makeup.label)
        if kind == "wall" or not is_foreign:
            return
        columns += [makeup] * (kind == "column")
    if len(columns) >= 3:
        raise Refusal(f"is not a concrete frame: {_said_of(columns, 'column')}.", _CONCRETE_ONLY)


def check_materials(
    parts: Sequence[Part], found: Sorted, stacks: Sequence[Stack], walls: Sequence[Stack]
) -> None:
    """Concrete columns, or these concrete walls, must be what holds the building up."""
    areas = (
        _wall_areas([part for part in parts if part.kind == "wall"])
        if walls and len(stacks) < 3
        else Counter[str]()
    )
    is_walled = len(walls) > 1 and areas["concrete"] >= tol.MIN_CONCRETE_WALLS * areas.total() > 0
    concrete = sum(stack.top - stack.bottom for stack in (*stacks, *(walls if is_walled else ())))
    # Sockets and anchors are often classed as columns, and say nothing of what the frame is.
    posts = [part for part in found.foreign_columns if part.solid.height >= tol.MIN_MEMBER]
    foreign = [part for part in posts if not _wraps(part, stacks)]
    if sum(part.solid.height for part in foreign) > concrete:
        raise Refusal(f"is not a concrete frame: {_made_of(foreign, 'column')}.", _CONCRETE_ONLY)
    if len(stacks) < 3 and not is_walled:
        raise _without_a_frame(parts, len(stacks))
    foreign_length = sum(narrowest_box(part.solid.hull).length for part in found.foreign_beams)
    if foreign_length and not found.beams and not walls:
        raise Refusal(f"has no concrete beams: {_made_of(found.foreign_beams, 'beam')}.", _CONCRETE_ONLY)


def check_load_path(path: LoadPath, found: Sorted, walls: Sequence[Part]) -> None:
    if not path.floors:
        if found.awkward:
            raise Refusal(
                f"has no level floor: {_count(found.awkward, 'member')} of its frame slope or curve.",
                _LEVEL_ONLY,
            )
        uprights = "columns" if found.columns else "walls"
        raise Refusal(
            f"has concrete {uprights}, but no floor: no beams or slabs join most of them at one height.",
            f"Check that the export includes the beams and slabs, and that they meet the {uprights}.",
        )
    largest = max(len(tier.touching) for tier in path.floors)
    for tier in path.floors:
        columns = [s for s in path.columns_at(tier) if s.rises_to(tier.z)]
        framed = {c for span in path.spans[tier] if span.in_frame for c in span.carriers}
        bare = [stack for stack in columns if stack not in framed]
        is_frameless = 2 * len(bare) > len(columns) and 4 * len(columns) > largest
        is_doubtful = is_frameless and not tier.stands_on_walls and not _on_walls(path, walls)
        if is_doubtful and (refusal := _without_beams(path, tier, found, walls, bare, columns)):
            raise refusal
    loose = sum(item.volume for item in path.loose if item not in path.jutting)
    carried = sum(stack.volume for stack in path.standing)
    carried += sum(wall.volume for wall in {wall for tier in path.floors for wall in tier.walls})
    carried += sum(span.volume for spans in path.spans.values() for span in spans)
    if loose > tol.MAX_LEFT_OUT * (loose + carried):
        share = f"{loose / (loose + carried):.0%} of its columns and beams, by volume,"
        if _on_walls(path, walls):
            raise _carried_by_walls(f"{share} rest on walls", walls, partly=loose < carried)
        raise Refusal(
            f"does not stand up as drawn: {share} have no path to the ground.",
            "Check for missing columns or beams, and for members that stop short of each other.",
        )


def check_floors(path: LoadPath, decks: dict[Tier, Deck], walls: Sequence[Part]) -> None:
    """The slabs must lie on the floors that were found, and within reach of the frame."""
    total = sum(item.outline.area for tier in path.tiers for item in tier.plates)
    total += sum(p.outline.area for deck in decks.values() for p in deck.panels if not p.plates)
    beyond = between = 0.0
    for tier in path.tiers:
        frame = [stack.outline(tier.z) for stack in (*path.columns_at(tier), *tier.walls)]
        frame += [span.outline for span in path.spans[tier]]
        reach = hull_of(frame).buffer(tol.OVERHANG)
        beyond += sum(item.outline.difference(reach).area for item in tier.plates)
        is_on_the_ground = tier.z < path.base + tol.MIN_STOREY
        between += (
            0.0 if tier.is_floor or is_on_the_ground else sum(item.outline.area for item in tier.plates)
        )
    if beyond > tol.MAX_BETWEEN_FLOORS * total:
        cause = f"{beyond / total:.0%} of its slab area is far from any column, beam or concrete wall"
        if walls:
            raise _carried_by_walls(cause, walls)
        raise Refusal(f"does not stand up as drawn: {cause}.", "Check that the export includes all members.")
    if between > tol.MAX_BETWEEN_FLOORS * total:
        raise Refusal(
            f"has levels that make no floors: {between / total:.0%} of its slab area lies between its main "
            "floors, in small pieces or on no columns.",
            'If those are ceilings or platforms, give them role = "weight_only" under [[elements]].',
        )


def check_top_storey(path: LoadPath, found: Sorted, walls: Sequence[Part]) -> None:
    """A storey under concrete rafters is a part of the frame, and rating the rest would hide it."""
    rising, top = path.above_the_roof(), path.floors[-1]
    above = [wall for wall in walls if wall.solid.top >= top.z + tol.MIN_STOREY]
    if not top.touching and _wall_areas(above).total() > tol.MAX_BETWEEN_FLOORS * _wall_areas(walls).total():
        if _wall_areas(above).most_common(1)[0][0] != "concrete":
            raise _carried_by_walls("its upper storeys have no concrete floor", above, partly=True)
        raise Refusal(
            "has concrete walls that rise a storey or more above its last concrete floor.",
            "Check that the export includes all its floors. Walls under a light roof are not rated yet.",
        )
    raftered = _meeting(found.awkward, [(stack, stack.top) for stack in rising])
    if 2 * raftered > len(top.touching):
        raise Refusal(
            f"has a top storey with no level floor: {raftered} of its columns end at beams that slope "
            "or curve.",
            _LEVEL_ONLY,
        )


def check_walls(walling: Walling, path: LoadPath) -> None:
    """Where a storey has no columns, its walls must stand on something and hold it both ways."""
    if any(tier.is_split for tier in path.floors):
        working = set(walling.working) - set(walling.adrift)
        areas = {
            panel: panel.layout.area
            for panel in walling.panels
            if not panel.wall.masonry and panel.layout.piers
        }
        if sum(area for panel, area in areas.items() if panel not in working) > tol.MAX_BETWEEN_FLOORS * sum(
            areas.values()
        ):
            raise Refusal(
                "has split levels, and concrete walls that pass some of them by.",
                'Such walls cannot be analysed. To rate the frame alone, give them role = "weight_only" '
                "under [[elements]] in the settings.",
            )
    try:
        check_storeys(walling.building, walling.piers)
    except InputError as error:
        cause = str(error)
        raise Refusal(
            f"does not stand up as drawn: {cause[0].lower()}{cause[1:]}",
            "Check that the export includes all its walls, and that their material says concrete.",
        ) from None


def _without_a_frame(parts: Sequence[Part], columns: int) -> Refusal:
    walls = [part for part in parts if part.kind == "wall"]
    few = f"only {columns} concrete column{'s' * (columns != 1)}" if columns else "no concrete columns"
    if walls:
        return _carried_by_walls(f"it has {few}", walls)
    return Refusal(
        f"has no frame: it has {few} and no walls, so its {_count(parts, 'element')} are loose parts.",
        f"{_FRAMES_ONLY} Export the whole structure.",
    )


def _without_beams(
    path: LoadPath,
    tier: Tier,
    found: Sorted,
    walls: Sequence[Part],
    bare: Sequence[Stack],
    columns: Sequence[Stack],
) -> Refusal | None:
    """None for a flat slab."""
    where = f"{len(bare)} of the {len(columns)} columns at {(tier.z - path.base) / 1000:.1f} m above the base"
    foreign = [part for part in found.foreign_beams if abs(part.solid.top - tier.z) <= tol.MIN_STOREY / 2]
    if 2 * len(foreign) >= len(bare):
        return Refusal(f"has no concrete beams on {where}: {_made_of(foreign, 'beam')}.", _CONCRETE_ONLY)
    heads = [(stack, tier.z) for stack in bare]
    if 2 * _meeting(found.awkward, heads) > len(bare):
        return Refusal(f"has no straight, level beams on {where}: they slope or curve.", _LEVEL_ONLY)
    concrete = [wall for wall in walls if wall.makeup.core == "concrete"]
    if not tier.walls and _meeting(concrete, heads) == len(columns):
        return _carried_by_walls(f"{where} stand in concrete walls and have no beam", walls)
    reach = hull_of(s.outline(tier.z) for s in columns).buffer(tol.OVERHANG)
    beyond = sum(item.outline.difference(reach).area for item in tier.plates)
    if walls and 2 * beyond > sum(item.outline.area for item in tier.plates):
        return _carried_by_walls(f"{where} have no beam, and most of that floor is far from them", walls)
    if tier.plates:
        return None
    return Refusal(
        f"has no whole frame: {where} have no beam that spans to another support.",
        "Check for missing beams, and for beams that stop short of the columns.",
    )


def _meeting(parts: Sequence[Part], places: Sequence[tuple[Stack, float]]) -> int:
    """How many of these columns have one of the parts at them, at about the height given."""
    index = PlanIndex((part.solid, part.solid.hull) for part in parts)
    return sum(
        any(
            solid.bottom - tol.LEVEL_SPREAD <= z <= solid.top + tol.LEVEL_SPREAD
            for solid in index.near(stack.outline(z), tol.REACH)
        )
        for stack, z in places
    )


def _carried_by_walls(cause: str, walls: Sequence[Part], *, partly: bool = False) -> Refusal:
    carried = "is partly carried" if partly else "is carried"
    main = _wall_areas(walls).most_common(1)[0][0]
    if main == "concrete":
        advice = f"{_FRAMES_ONLY} Such a wall is straight, 120 mm or thicker, and stands on something."
        return Refusal(f"{carried} by walls that cannot be analysed: {cause}.", advice)
    material = "no named material" if main in tol.UNNAMED else main
    return Refusal(f"{carried} by walls of {material}: {cause}.", _CONCRETE_ONLY)


def _wall_areas(walls: Sequence[Part]) -> Counter[str]:
    """By substance."""
    areas = Counter[str]()
    for wall in walls:
        areas[_SUBSTANCES.get(wall.makeup.core, wall.makeup.core)] += round(
            wall.solid.face_area(upright=True)
        )
    return areas


def _on_walls(path: LoadPath, walls: Sequence[Part]) -> bool:
    """Whether most of what has no path through the frame has a wall at it."""
    loose = [(stack.outline(stack.bottom), stack.bottom) for stack in path.loose_stacks]
    loose += [(span.outline, span.piece.bottom) for span in path.loose_spans]
    if not loose or not walls:
        return False
    tree = shapely.STRtree([wall.solid.hull for wall in walls])
    resting = sum(
        any(
            walls[index].solid.bottom < z <= walls[index].solid.top + tol.LEVEL_SPREAD
            for index in tree.query(shape, predicate="dwithin", distance=tol.REACH)
        )
        for shape, z in loose
    )
    carried = sum(map(len, path.spans.values())) + len(path.standing)
    return 2 * resting > len(loose) > tol.MAX_LEFT_OUT * carried


def _wraps(part: Part, stacks: Sequence[Stack]) -> bool:
    z = part.solid.mid_height
    return any(s.bottom < z < s.top and part.solid.hull.intersects(s.pieces[0].outline(z)) for s in stacks)


def _made_of(parts: Sequence[Part], noun: str) -> str:
    return _said_of([part.makeup for part in parts], noun)


def _said_of(makeups: Sequence[Makeup], noun: str) -> str:
    core, count = Counter(own.core for own in makeups).most_common(1)[0]
    if core in tol.UNNAMED:
        return f"{count} of its {noun}s are too thin or hollow to be concrete"
    label = Counter(own.label for own in makeups if own.core == core).most_common(1)[0][0]
    evidence = f'such as "{label}"' if label else "by their names"
    return (
        f"{count} of its {noun}s are {core if core == 'timber' else _SUBSTANCES.get(core, core)}, {evidence}"
    )


def _count(parts: Sequence[Part], noun: str) -> str:
    count = len({part.key for part in parts})
    return f"{count} {noun}{'s' * (count != 1)}"
