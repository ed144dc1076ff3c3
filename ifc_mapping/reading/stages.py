"""The stages of reading one structure, in order."""

import math
from bisect import bisect
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from taishin.analysis.arrays import Floats
from taishin.analysis.assessment import Placement
from taishin.analysis.building import Building, Isolation, Provenance, Slab
from taishin.analysis.idealisation.strips import with_slab_strips
from taishin.analysis.idealisation.walling import Walling
from taishin.analysis.walls.finding import find_panels
from taishin.ifc_mapping import tolerances as tol
from taishin.ifc_mapping.bars.reinforcing import reinforced
from taishin.ifc_mapping.devices.isolated_floor import floor_weight
from taishin.ifc_mapping.devices.layer import find_layer
from taishin.ifc_mapping.devices.placing import dampers_of, distinct, isolators_of, set_aside
from taishin.ifc_mapping.elements.parts import Part
from taishin.ifc_mapping.elements.storeys import StoreyMark
from taishin.ifc_mapping.floors.lumps import Lumps
from taishin.ifc_mapping.floors.slabs import Deck, lay_deck
from taishin.ifc_mapping.floors.weighing import weigh
from taishin.ifc_mapping.frame.ground import find_base, given_base, isolated_base, name_storeys, on_the_ground
from taishin.ifc_mapping.frame.levels import Tier, find_tiers
from taishin.ifc_mapping.frame.load_path import LoadPath, trace
from taishin.ifc_mapping.frame.members import Frame, build_frame
from taishin.ifc_mapping.frame.penthouses import roof_under_a_penthouse, up_to
from taishin.ifc_mapping.frame.pieces import BeamPiece, Plate
from taishin.ifc_mapping.frame.sorting import Sorted, sort_parts
from taishin.ifc_mapping.frame.stacks import Stack, WallStack, stack_up
from taishin.ifc_mapping.geometry.plan import PlanIndex
from taishin.ifc_mapping.ledger import Ledger
from taishin.ifc_mapping.options import ReadOptions
from taishin.ifc_mapping.reading import refusals
from taishin.ifc_mapping.reading.apart import Divided
from taishin.ifc_mapping.reading.axes import on_main_axes
from taishin.ifc_mapping.reading.contents import Contents
from taishin.ifc_mapping.reading.linking import review_links
from taishin.ifc_mapping.reading.omissions import review_omissions
from taishin.ifc_mapping.reading.review import review_floors, review_joints, review_members, review_roofs
from taishin.ifc_mapping.reading.structures import find_structures, held_by_slabs, keep_structure, parts_of
from taishin.ifc_mapping.retrofit.braces import read_braces
from taishin.ifc_mapping.tendons.cables import Cable
from taishin.ifc_mapping.tendons.prestressing import parts_round, prestressed
from taishin.ifc_mapping.walls.bearers import find_bearers
from taishin.ifc_mapping.walls.doubles import is_thinner, remove_doubles
from taishin.ifc_mapping.walls.panels import read_walls
from taishin.ifc_mapping.walls.planes import WallPlane, find_planes


def read_structure(
    contents: Contents, own: Sequence[Part], options: ReadOptions, ledger: Ledger
) -> tuple[Building, Ledger]:
    """From these of the model's parts, with the ledger as it then stands. Raises `Divided` if they are
    several."""
    parts, rotation, axes = on_main_axes(own)
    originals = dict(zip(parts, own, strict=True))
    devices = distinct([part for part in parts if part.device], ledger)
    parts = drawn = [part for part in parts if not part.device]
    if layer := find_layer(devices, parts, contents.marks, contents.zero, options, ledger):
        for part in filter(layer.is_under, parts):
            ledger.assign(part, "foundation", "under_isolators")
        parts = [part for part in parts if not layer.is_under(part)]
    found, planes = sort_parts(parts), find_planes(parts)
    parts = _without_double_walls(parts, planes, ledger)
    horizontals: list[BeamPiece | Plate] = [*found.beams, *found.plates]
    fillers = PlanIndex((item, item.outline) for item in horizontals)
    stacks, bearers = stack_up(found.columns, fillers), find_bearers(planes, fillers)
    refusals.check_materials(parts, found, stacks, bearers)
    tiers = find_tiers(found.beams, found.plates, stacks, bearers)
    if (roof := roof_under_a_penthouse(tiers, parts)) is not None:
        whole, found = found, up_to(roof, found)
        ledger.find("penthouse", whole.parts - found.parts)
        stacks = stack_up(found.columns, fillers)
        tiers = find_tiers(found.beams, found.plates, stacks, bearers)
    survey = _Survey(
        parts, contents.marks, contents.zero, found, stacks, planes, roof is not None, layer is not None
    )
    # Whether a wall stands is known only once the frame is. Where it does not, it carries no beam after all.
    failed: set[tuple[WallStack, float]] = set()
    while True:
        attempt = ledger.copy()
        try:
            building, lumps, base, fallen = _assemble(survey, tiers, bearers, options.base, attempt)
        except Divided as divided:
            raise Divided([[originals[part] for part in core] for core in divided.cores]) from None
        if fallen <= failed:
            break
        failed |= fallen
        tiers = find_tiers(found.beams, found.plates, stacks, bearers, failed)
    building = replace(building, weights=lumps.weights())
    origin = np.array([*axes.origin, base])
    rods = [rod.moved(rotation, origin) for rod in contents.rods]
    building = reinforced(with_slab_strips(building), drawn, rods, attempt)
    cables = [cable.moved(rotation, origin) for cable in _cables_of(contents, own)]
    building = prestressed(building, drawn, cables, base, attempt)
    if layer:
        weight = floor_weight(building, layer, parts, base, options.floor_loads, attempt)
        isolation = Isolation(isolators=isolators_of(layer, devices, base, attempt), floor_weight=weight)
        building = replace(building, isolation=isolation)
    building = replace(building, dampers=dampers_of(building, devices, base, attempt))
    set_aside(devices, attempt)
    return replace(building, provenance=Provenance(placement=_placement(origin, axes.angle))), attempt


def _without_double_walls(parts: Sequence[Part], planes: Sequence[WallPlane], ledger: Ledger) -> list[Part]:
    """They are taken out of the `planes` too."""
    doubles = remove_doubles(planes)
    for double, twin in doubles.items():
        ledger.double(double, twin)
        if double.file != twin.file and is_thinner(double, twin):
            ledger.find("linked_thinner", [double, twin])
    return [part for part in parts if part not in doubles]


def _placement(origin: Floats, angle: float) -> Placement:
    x, y, z = (round(length / 1000, 6) + 0.0 for length in origin.tolist())
    return Placement((x, y, z), round(math.degrees(angle), 6) + 0.0)


def _cables_of(contents: Contents, own: Sequence[Part]) -> Sequence[Cable]:
    """All but those in the file's other structures."""
    if not contents.cables or not (others := set(contents.parts).difference(own)):
        return contents.cables
    index, hosts = (
        PlanIndex((part, part.solid.hull) for part in others),
        {part.identity.guid for part in others},
    )
    return [
        cable
        for cable in contents.cables
        if not (parts_round(cable, index) if len(cable.segments) else cable.host in hosts)
    ]


class _Survey(NamedTuple):
    """What is known before anything is joined to anything."""

    parts: Sequence[Part]
    marks: Sequence[StoreyMark]
    zero: float
    found: Sorted
    stacks: Sequence[Stack]
    planes: Sequence[WallPlane]
    has_penthouse: bool
    is_isolated: bool


def _assemble(
    survey: _Survey,
    tiers: Sequence[Tier],
    bearers: Sequence[WallStack],
    given: float | str | None,
    ledger: Ledger,
) -> tuple[Building, Lumps, float, set[tuple[WallStack, float]]]:
    """The building, its weights, the height of its base, and where bearers fail to hold their beams."""
    parts, marks, zero, found, stacks, planes, has_penthouse, is_isolated = survey
    walls = [part for part in parts if part.kind == "wall"]
    lowest = on_the_ground(tiers, stacks, bearers)
    if is_isolated:
        base = isolated_base(given, tiers, lowest, marks, zero)
    elif given is None:
        base = find_base(tiers, lowest, walls, marks, zero, ledger)
    else:
        base = given_base(given, tiers, lowest, marks, zero)
    path = trace(base, tiers, stacks, [part for part in parts if part.kind == "footing"])
    refusals.check_load_path(path, found, walls)
    decks = _lay_decks(path, parts, found)
    groups = find_structures(path, decks, _covers(path, parts, found))
    refusals.check_floors(path, decks, walls)
    keep_structure(groups, path, decks, ledger)
    refusals.check_load_path(path, found, walls)
    refusals.check_top_storey(path, found, walls)

    frame = build_frame(path, {tier: list(held_by_slabs(path, tier, decks[tier])) for tier in decks}, ledger)
    building = Building(
        storeys=name_storeys([base, *(tier.z for tier in path.floors)], marks),
        joints=frame.joints,
        columns=frame.columns,
        beams=frame.beams,
        secondary_beams=frame.secondary_beams,
        slabs=_slabs([decks[tier] for tier in path.floors], ledger),
    )
    panels = {level: decks[tier].panels for level, tier in enumerate(path.floors, start=1)}
    outside, remainders = _leftovers(parts, found, path, frame, ledger)
    lumps = weigh(building, base, outside, remainders, panels, ledger)
    building = replace(building, walls=read_walls(planes, parts, building, base, ledger))
    walling = Walling.of(building, find_panels(building))
    refusals.check_walls(walling, path)
    building = replace(building, braces=read_braces(parts, building, base, ledger))
    review_floors(path, decks, building, ledger)
    review_roofs(parts, ledger)
    review_joints(path, ledger)
    review_links(parts, ledger)
    review_members(parts, found, path, has_penthouse, ledger)
    review_omissions(parts, found, path, ledger)
    held = walling.joints_on_walls
    return (
        building,
        lumps,
        base,
        {wall for joint, own in frame.on_walls.items() if joint not in held for wall in own},
    )


def _covers(path: LoadPath, parts: Sequence[Part], found: Sorted) -> list[Part]:
    """A roof covers the floor from which it rises. A landing or a floor finish covers none."""
    on_floors = {item.part for tier in path.floors for item in tier.plates}
    level_plates = {item.part for item in found.plates}
    return [
        part
        for part in parts
        if part not in on_floors
        and part not in level_plates
        and (part.kind == "roof" or (part.kind == "slab" and part.makeup.core != "finish"))
    ]


def _lay_decks(path: LoadPath, parts: Sequence[Part], found: Sorted) -> dict[Tier, Deck]:
    middles = [(low + high) / 2 for low, high in pairwise([path.base, *(tier.z for tier in path.floors)])]
    covers = _covers(path, parts, found)
    return {
        tier: lay_deck(
            tier,
            path.spans[tier],
            [*path.columns_at(tier), *(() if path.has_a_frame(tier) else tier.walls)],
            [part for part in covers if bisect(middles, part.solid.bottom) == level],
        )
        for level, tier in enumerate(path.floors, start=1)
    }


def _slabs(decks: Sequence[Deck], ledger: Ledger) -> tuple[Slab, ...]:
    slabs = []
    for level, deck in enumerate(decks, start=1):
        for double, kept in deck.doubles:
            ledger.double(double.part, kept.part)
        for panel in deck.panels:
            if slab := panel.slab(level, deck.doubles):
                slabs.append(slab)
                for part in parts_of(panel):
                    ledger.assign(part, "slab")
                    if part.makeup.core != "concrete":
                        ledger.assume("concrete_by_shape", [part])
    return tuple(sorted(slabs, key=lambda slab: (slab.level, slab.outline)))


def _leftovers(
    parts: Sequence[Part], found: Sorted, path: LoadPath, frame: Frame, ledger: Ledger
) -> tuple[list[Part], list[Part]]:
    """The parts that are wholly outside the frame and weigh on it, and those that are partly so."""
    carriers = PlanIndex((part, part.solid.hull) for part in parts if part.kind in ("wall", "slab", "roof"))
    remainders = dict.fromkeys(frame.remainders)
    for part in (part for piece in path.loose for part in parts_of(piece)):
        solid = part.solid
        rests = any(
            other.solid.bottom - tol.REACH < solid.top and solid.bottom < other.solid.top + tol.REACH
            for other in carriers.near(solid.hull, tol.TOUCH)
        )
        if rests or ledger.role(part) in ("beam", "secondary_beam"):
            remainders[part] = None
        else:
            ledger.assign(part, "ignored", "unsupported")
    in_frame = found.parts
    # A layer that is drawn as a part of its own shares the role of its element, but is not in the frame.
    outside = [part for part in parts if ledger.role(part) is None or part not in in_frame]
    return outside, [part for part in remainders if ledger.role(part) not in (None, "ignored")]
