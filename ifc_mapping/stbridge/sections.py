"""The sizes and the bars of ST-Bridge sections, the bars under the keys and in the words of the settings.

Where a column's head and foot differ, or a beam's stirrups along it, or a wall's two ways, the lesser counts.
What is missing or cannot be read is left out, and so is assumed later.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from taishin.analysis.materials.grades import yield_stress_in
from taishin.analysis.materials.notation import CLOSED_HOOP_LEGS, HOOP_PITCHES, parse_size
from taishin.analysis.reinforcement import Bars, BarSize, Hoops, WallBars
from taishin.analysis.shapes import Circle, Rectangle
from taishin.ifc_mapping.elements.strength import strength_in_name
from taishin.ifc_mapping.stbridge.document import Document, Node

Values = dict[str, str | float]

_LAYERS = ("1st", "2nd", "3rd")
_PLACES = ("start", "span", "end")


def column_shape(section: Node) -> Rectangle | Circle:
    """Its depth lies along its own X."""
    for figure in section.within("sec(column)?(rc)?(rect|circle)"):
        width, depth = figure.number("widthy", "dy", "d"), figure.number("widthx", "dx", "d")
        if min(width, depth) > 0:
            return Circle(width) if figure.kind.endswith("circle") else Rectangle(width, depth)
    raise section.fault("it has no size")


def beam_shapes(section: Node) -> list[Rectangle]:
    """At its start, in its span and at its end."""
    pairs: list[tuple[float, float]] = []
    for figure in section.within("sec(beam)?(rc)?(straight|taper|haunch)"):
        for place in ("", "start", "center", "end"):
            width, depth = (figure.number(f"{size}{place}", f"{place}{size}") for size in ("width", "depth"))
            if min(width, depth) > 0:
                pairs.append((width, depth))
    if not pairs:
        raise section.fault("it has no size")
    places = [figure.word("pos").upper() for figure in section.within("secbeamrchaunch")]
    if places:  # An end that is not listed has no haunch.
        by_place = dict(zip(places, pairs, strict=False))
        pairs = [
            by_place.get(place, by_place.get("CENTER", pairs[0])) for place in ("START", "CENTER", "END")
        ]
    mean = ((pairs[0][0] + pairs[-1][0]) / 2, (pairs[0][1] + pairs[-1][1]) / 2)
    middle = min(pairs, key=lambda pair: pair[1]) if len(pairs) > 2 else mean
    return [Rectangle(*pair) for pair in (pairs[0], middle, pairs[-1])]


def thickness(section: Node) -> float:
    """Of a slab, a wall or a parapet. Of one that tapers, the mean."""
    found = [
        own
        for node in (section, *section.within(".*"))
        if (own := node.number("t", "tt", "depth", "depthbase")) > 0
    ]
    if not found:
        raise section.fault("it has no thickness")
    return sum(found) / len(found)


def concrete(document: Document, *owners: Node) -> float | None:
    """From the first owner that says: a member, its section, its storey, or else the whole file."""
    names = (owner.word("strengthconcrete", "concretestrength") for owner in (*owners, document.common))
    return next(filter(None, map(strength_in_name, names)), None)


def column_bars(document: Document, section: Node, is_turned: bool = False) -> Values:
    """`is_turned` says that the section's X lies along the building's Y."""
    found = []
    for node in section.within("sec(bar)?(rect|circle)?column.*"):
        own = _inheriting(node, section)
        along, across = (own.number(f"nmain{axis}1st", f"countmain{axis}1st", f"n{axis}") for axis in "xy")
        total = own.number("nmaintotal", "countmaintotal", "nmain", "countmain") or 2 * (along + across) - 4
        if total < 4:
            continue
        second = [own.number(f"n2ndmain{axis}1st", f"count2ndmain{axis}1st", f"nsub{axis}") for axis in "xy"]
        bars = _main(own, total - 2 * sum(second), 2 * sum(second))
        rows = (int(along + second[0]), int(across + second[1]))
        if bars and min(rows) >= 2 and 2 * sum(rows) - 4 <= bars.count:
            bars = replace(bars, rows=rows[::-1] if is_turned else rows)
        legs = [
            own.number(f"nbanddirection{a}", f"countbanddir{a}", f"nhoop{a}")
            for a in ("yx" if is_turned else "xy")
        ]
        hoops = _hoops(
            own.word("dband", "dreinforcementband", "dhoop"), own.number("pitchband", "pitchhoop"), *legs
        )
        found.append((own, bars, hoops))
    values = _least_bars("bars", [bars for _, bars, _ in found]) | _least_hoops(
        "hoops", [h for *_, h in found]
    )
    return values | (_materials(document, found[0][0], values) if found else {})


def beam_bars(document: Document, section: Node) -> Values:
    nodes = section.within("secbarbeam(rc.*|simple)|secbeam(same|startcenterend|startend)section")
    values: Values = {}
    stirrups, is_by_side = [], section.word("isoutin").lower() == "true"
    for order, node in enumerate(nodes):
        own = _inheriting(node, section)
        by_order = _PLACES[round(2 * order / (len(nodes) - 1))] if len(nodes) > 1 else ""
        place = node.word("pos").lower().replace("center", "span") or by_order
        place = {"start": "outer", "end": "inner"}.get(place, place) if is_by_side else place
        for face in ("top", "bottom"):
            if bars := _face(own, face):
                values[f"{face}_{place}" if place else face] = str(bars)
        stirrups.append(
            _hoops(own.word("dstirrup"), own.number("pitchstirrup"), own.number("nstirrup", "countstirrup"))
        )
    values |= _least_hoops("stirrups", stirrups)
    return values | (_materials(document, _inheriting(nodes[0], section), values) if nodes else {})


def wall_bars(document: Document, section: Node) -> Values:
    """Of two faces that differ, the lesser counts. So it does of bars that name no way."""
    meshes, grades = [], []
    for node in section.within("sec(barwallrc)?(single|zigzag|doublenet|insideandoutside)"):
        # Two sizes in one name take turns.
        sizes = [_size(name) for name in re.findall(r"[A-Z]\d+", node.word("d").upper())]
        if sizes and all(sizes) and HOOP_PITCHES[0] <= (pitch := node.number("pitch")) <= HOOP_PITCHES[1]:
            known = sorted(filter(None, sizes), key=lambda size: size.area)
            mean = sum(size.area for size in known) / len(known)
            layers = 2 if node.kind.endswith(("doublenet", "insideandoutside")) else 1
            mesh = WallBars(known[0], round(pitch * known[0].area / mean), layers)
            meshes.append((node.word("pos").upper(), mesh))
            grades.append(yield_stress_in(node.word("strength") or document.grades.get(known[0].name, "")))
    if not meshes:
        return {}
    upright, level = (
        min(
            [mesh for way, mesh in meshes if not way.startswith(other)] or [mesh for _, mesh in meshes],
            key=lambda mesh: mesh.area_per_length,
        )
        for other in ("HORIZONTAL", "VERTICAL")
    )
    values: Values = {"bars": str(upright), **({"level_bars": str(level)} if level != upright else {})}
    return values | ({"fy_mpa": min(filter(None, grades))} if any(grades) else {})


def _inheriting(node: Node, section: Node) -> Node:
    """Version 1 puts sizes and grades on the section, and version 2.0 covers on the arrangement."""
    attributes: dict[str, str] = {}
    for owner in (section, *section.within("secbararrangement.*"), node):
        attributes |= {name: value for name, value in owner.attributes.items() if value}
    return replace(node, attributes=attributes)


def _face(own: Node, face: str) -> Bars | None:
    if layers := [layer for layer in own.children if layer.word("pos").lower() == face]:
        return _mixed((layer.number("n"), layer.word("d")) for layer in layers)
    first, second = (
        sum(own.number(f"n{kind}{face}{layer}", f"count{kind}{face}{layer}") for layer in _LAYERS)
        for kind in ("main", "2ndmain")
    )
    return _main(own, first, second)


def _main(own: Node, count: float, second: float) -> Bars | None:
    size = own.word("dmain", "dreinforcementmain")
    return _mixed([(count, size), (second, own.word("d2ndmain", "dreinforcement2ndmain", "dsub") or size)])


def _mixed(groups: Iterable[tuple[float, str]]) -> Bars | None:
    sized = [(int(count), _size(name)) for count, name in groups if count >= 1]
    known = [(count, size) for count, size in sized if size]
    return Bars.mixed(known) if known and len(known) == len(sized) else None


def _hoops(name: str, pitch: float, legs: float, cross_legs: float = 0.0) -> Hoops | None:
    if not (size := _size(name)) or not HOOP_PITCHES[0] <= pitch <= HOOP_PITCHES[1]:
        return None
    along = max(int(legs), CLOSED_HOOP_LEGS)
    return Hoops(
        along, size, pitch, cross_legs=max(int(cross_legs), CLOSED_HOOP_LEGS) if cross_legs else None
    )


def _size(name: str) -> BarSize | None:
    with suppress(ValueError):
        return parse_size(name)
    return None


def _least_bars(key: str, found: Sequence[Bars | None]) -> Values:
    return {key: str(min(filter(None, found), key=lambda bars: bars.area))} if any(found) else {}


def _least_hoops(key: str, found: Sequence[Hoops | None]) -> Values:
    return {key: str(min(filter(None, found), key=lambda hoops: hoops.ratio(1.0)))} if any(found) else {}


def _materials(document: Document, own: Node, given: Mapping[str, object]) -> Values:
    main = next((child for child in own.children if child.word("d")), own)
    size = main.word("dmain", "dreinforcementmain", "d").upper()
    tie = own.word("dband", "dreinforcementband", "dhoop", "dstirrup").upper()
    grade = main.word("strengthmain", "strengthreinforcementmain", "strength") or document.grades.get(
        size, ""
    )
    tie_grade = own.word("strengthband", "strengthreinforcementband", "strengthhoop", "strengthstirrup")
    covers = [own.number(name) for name in own.attributes if name.startswith("depthcover")]
    values = {
        "fy_mpa": yield_stress_in(grade),
        "hoop_fy_mpa": yield_stress_in(tie_grade or document.grades.get(tie, "")),
        "cover_mm": max(covers, default=0.0),
    }
    return {key: value for key, value in values.items() if value and given}
