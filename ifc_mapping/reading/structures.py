"""Whether the frame is one structure, as the analysis, with its rigid floors, takes it to be."""

from collections.abc import Iterator, Sequence
from typing import TypeAlias

from shapely.geometry.base import BaseGeometry

from taishin.ifc_mapping import tolerances as tol
from taishin.ifc_mapping.elements.parts import Part
from taishin.ifc_mapping.floors.slabs import Deck, Panel
from taishin.ifc_mapping.frame.groups import connected
from taishin.ifc_mapping.frame.levels import Tier
from taishin.ifc_mapping.frame.load_path import LoadPath
from taishin.ifc_mapping.frame.spans import Span
from taishin.ifc_mapping.frame.stacks import Stack, WallStack
from taishin.ifc_mapping.geometry.plan import PlanIndex, hull_of
from taishin.ifc_mapping.ledger import Ledger
from taishin.ifc_mapping.reading.apart import Divided, has_room

Piece: TypeAlias = Stack | Span | Panel


def find_structures(path: LoadPath, decks: dict[Tier, Deck], roofs: Sequence[Part]) -> list[list[Piece]]:
    """What is joined above the base, largest first. Raises `Divided` if more than one is worth rating."""
    groups = [group for group in _groups(path, decks, path.tiers) if _columns(group)]
    groups = sorted(_under_one_roof(groups, roofs), key=_volume, reverse=True)
    total = sum(map(_volume, groups))
    whole = [
        group
        for group in groups
        if has_room(_feet(group)) or (_is_a_structure(group) and _volume(group) > tol.MAX_LEFT_OUT * total)
    ]
    if len(whole) > 1:
        raise Divided(
            [list(dict.fromkeys(part for piece in group for part in parts_of(piece))) for group in whole]
        )
    return groups


def keep_structure(
    groups: Sequence[Sequence[Piece]], path: LoadPath, decks: dict[Tier, Deck], ledger: Ledger
) -> None:
    """Keep the first, and take porches, gateposts and slabs that no column carries out of the path and
    decks."""
    rivals = [group for group in groups[1:] if _is_a_structure(group)]
    for part in (part for group in rivals for piece in group for part in parts_of(piece)):
        ledger.assign(part, "ignored", "separate_structure")
        ledger.find("separate_structure", [part])
    main = set(groups[0])
    path.standing = [stack for stack in path.standing if stack in main]
    path.planted = {stack: on for stack, on in path.planted.items() if stack in main}
    for tier in path.tiers:
        tier.walls = [wall for wall in tier.walls if wall in main]
        path.spans[tier] = [span for span in path.spans[tier] if span in main]
        if tier in decks:
            decks[tier].panels[:] = [panel for panel in decks[tier].panels if panel in main]
            tier.is_floor = bool(decks[tier].panels) or any(span.in_frame for span in path.spans[tier])
            if not tier.is_floor:
                del decks[tier]


def divided_floors(path: LoadPath, decks: dict[Tier, Deck]) -> Iterator[Tier]:
    """Those that fall into parts with nothing between them, as twin towers on a podium do."""
    for tier in path.floors:
        groups = _groups(path, decks, [tier])
        if sum(map(_is_a_structure, groups)) > 1:
            yield tier


def held_by_slabs(path: LoadPath, tier: Tier, deck: Deck) -> dict[Stack, list[Panel]]:
    panels = PlanIndex((panel, panel.outline) for panel in deck.panels)
    found = {stack: panels.near(stack.outline(tier.z), tol.TOUCH) for stack in path.columns_at(tier)}
    return {
        stack: near
        for stack, near in found.items()
        if near and (stack in path.planted or stack.rises_to(tier.z))
    }


def parts_of(piece: Piece) -> list[Part]:
    if isinstance(piece, Stack):
        return [item.part for item in piece.pieces]
    if isinstance(piece, Span):
        return [item.part for item in piece.run.within(*piece.clear)]
    return [item.part for item in piece.plates]


def _groups(path: LoadPath, decks: dict[Tier, Deck], tiers: Sequence[Tier]) -> list[list[Piece]]:
    walls = list(dict.fromkeys(wall for tier in tiers for wall in tier.walls))
    pieces: list[Piece] = [*path.standing, *walls]
    links: list[tuple[Piece, Piece]] = [
        (stack, on) for stack, (at, on) in path.planted.items() if at in tiers
    ]
    for tier in tiers:
        pieces += path.spans[tier]
        links += [(span, carrier) for span in path.spans[tier] for carrier in span.carriers]
        if deck := decks.get(tier):
            pieces += deck.panels
            near = PlanIndex((panel, panel.outline) for panel in deck.panels).near
            level: list[Span | Panel] = [*path.spans[tier], *deck.panels]
            links += [(piece, panel) for piece in level for panel in near(piece.outline, 10.0)]
            on_it = [*tier.walls, *(wall for wall in walls if abs(wall.bottom - tier.z) <= tol.LEVEL_SPREAD)]
            links += [(wall, panel) for wall in on_it for panel in near(wall.outline(tier.z), tol.TOUCH)]
            links += [(s, panel) for s, panels in held_by_slabs(path, tier, deck).items() for panel in panels]
    return connected(pieces, links)


def _under_one_roof(groups: Sequence[list[Piece]], roofs: Sequence[Part]) -> list[list[Piece]]:
    """Single frames that only a light roof joins, as in a hall, are one structure with what else it
    covers."""
    plans = [hull_of(_feet(group)) for group in groups]
    frames = [
        n
        for n, group in enumerate(groups)
        if any(isinstance(p, Span) for p in group) and not has_room(_feet(group))
    ]
    links = []
    for roof in roofs if frames else ():
        under = [number for number, plan in enumerate(plans) if plan.dwithin(roof.solid.hull, tol.REACH)]
        links += [
            (frame, other)
            for frame in frames
            if frame in under
            for other in under
            if other in frames or len(frames) > 1
        ]
    return [
        [piece for number in own for piece in groups[number]] for own in connected(range(len(groups)), links)
    ]


def _feet(group: Sequence[Piece]) -> list[BaseGeometry]:
    return [stack.pieces[0].outline(stack.bottom) for stack in _columns(group)]


def _columns(group: Sequence[Piece]) -> list[Stack]:
    return [piece for piece in group if isinstance(piece, Stack)]


def _is_a_structure(group: Sequence[Piece]) -> bool:
    """More than a post, or than a few walls with a lid."""
    return sum(1 / 3 if isinstance(stack, WallStack) else 1 for stack in _columns(group)) > 1


def _volume(group: Sequence[Piece]) -> float:
    return sum(piece.volume for piece in group)
