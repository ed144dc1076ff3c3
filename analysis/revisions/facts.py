"""What there is to know of a part, apart from its place, as values that can be compared and shown."""

import math
from dataclasses import replace
from typing import TypeAlias

from taishin.analysis.arrays import Floats
from taishin.analysis.building import (
    Beam,
    Brace,
    Column,
    Damper,
    Isolation,
    Isolator,
    SecondaryBeam,
    Slab,
    Wall,
)
from taishin.analysis.reinforcement import Tendons, WallEnds
from taishin.analysis.revisions.parts import Item, Part
from taishin.analysis.shapes import Circle, Profile, Shape

Fact: TypeAlias = str | tuple[float, ...]
"""Lengths in mm, or else text. It is empty where nothing is given, and "yes" or "no" for a switch."""

SAME_SIZE = 2.0
"""mm."""


def is_same(one: Fact, other: Fact) -> bool:
    if isinstance(one, str) or isinstance(other, str):
        return one == other
    return len(one) == len(other) and all(abs(a - b) <= SAME_SIZE for a, b in zip(one, other, strict=True))


def section_of(item: Item) -> Fact:
    """Whichever way a column is turned."""
    if isinstance(item, Wall | Slab):
        return (item.thickness,)
    if isinstance(item, Brace):
        return item.profile or f"{item.area:.0f} mm²"
    if isinstance(item, Column):
        return _outline(item.shape)
    return (item.shape.width, item.shape.depth) if isinstance(item, Beam | SecondaryBeam) else ""


def facts_of(part: Part, along: Floats) -> dict[str, Fact]:
    """What has two ends is told from the one that comes first in this direction."""
    item, step = part.item, 1 if part.along @ along >= 0 else -1
    if isinstance(item, Isolator | Damper):
        return _of_device(item)
    if isinstance(item, Brace):
        return _of_brace(item)
    facts = {"thickness" if isinstance(item, Wall | Slab) else "section": section_of(item)}
    if isinstance(item, SecondaryBeam):
        return facts
    facts["concrete"] = "" if item.concrete.source == "assumed" else _text(item.concrete.fc)
    if isinstance(item, Slab):
        loads = (item.loads.finishes, item.loads.live, item.loads.seismic_live)
        return facts | {
            "loads": " / ".join(_text(own, 1e3) for own in loads),
            "shear_bars": _switch(item.has_shear_bars),
            "drawn": _switch(item.source != "assumed"),
        }
    facts |= {"fy": _text(item.fy), **_of_tendons(item.tendons, step)}
    if isinstance(item, Wall):
        return facts | _of_wall(item)
    facts |= {"hoop_fy": _text(item.hoop_fy), "cover": (item.cover,), "hoop_pitch": _text(item.hoop_pitch)}
    return facts | (_of_column(item) if isinstance(item, Column) else _of_beam(item, step))


def layer_facts(layer: Isolation) -> dict[str, Fact]:
    return {"period": _text(layer.period), "damping": _text(layer.damping, 100), "limit": _text(layer.limit)}


def _outline(shape: Shape) -> Fact:
    if isinstance(shape, Circle):
        return f"Ø{5 * round(shape.diameter / 5)}"
    sides = tuple(sorted((shape.width, shape.depth)))
    return (
        f"{sides[0]:.0f} × {sides[1]:.0f} ({shape.area / 1e6:.2f} m²)"
        if isinstance(shape, Profile)
        else sides
    )


def _of_column(column: Column) -> dict[str, Fact]:
    bars, hoops = column.bars, column.hoops
    # Rows and legs are counted along its depth, which is whichever side its reader took for that.
    if abs(math.sin(column.angle)) > 0.75:
        bars = bars and replace(bars, rows=bars.rows and bars.rows[::-1])
        hoops = (
            replace(hoops, legs=hoops.cross_legs, cross_legs=hoops.legs)
            if hoops and hoops.cross_legs
            else hoops
        )
    jacket = f"{column.jacket.thickness:g} mm {column.jacket.steel.name}" if column.jacket else "no"
    return {"bars": str(bars or ""), "hoops": str(hoops or ""), "jacket": jacket}


def _of_beam(beam: Beam, step: int) -> dict[str, Fact]:
    places = [beam.bars_at(place) for place in (0, None, 1)][::step]
    top, bottom = ([str(own[face] or "") for own in places] for face in (0, 1))
    haunches = [f"{own.depth:.0f} × {own.length:.0f}" if own else "–" for own in beam.haunches[::step]]
    return {
        "top": top[0] if len(set(top)) == 1 else ", ".join(top),
        "bottom": bottom[0] if len(set(bottom)) == 1 else ", ".join(bottom),
        "middle": str(beam.middle or ""),
        "stirrups": str(beam.hoops or ""),
        "rise": (beam.rise,),
        "haunches": ", ".join(haunches) if any(beam.haunches) else "no",
    }


def _of_wall(wall: Wall) -> dict[str, Fact]:
    ends = wall.ends or WallEnds()
    at_ends = (_text(ends.length), ends.bars, ends.hoops, _text(ends.fy), _text(ends.hoop_fy))
    return {
        "bars": str(wall.bars or "") or (f"@{wall.mesh[0]:g}" if wall.mesh else ""),
        "level_bars": str(wall.level_bars or ""),
        "dowels": str(wall.dowels or ""),
        "ends": ", ".join(str(own) for own in at_ends if own),
        "added": _switch(wall.added),
        "core": "" if wall.core is None else _switch(wall.core),
        "outside": _switch(wall.outside and not wall.masonry),
        "floor_area": _text(wall.floor_area, 1e-6),
    }


def _of_brace(brace: Brace) -> dict[str, Fact]:
    return {
        "section": section_of(brace),
        "steel": brace.steel.name,
        "neck": (brace.neck.flange_width, brace.neck.hole) if brace.neck else "no",
        "clamp_bars": " / ".join(map(str, brace.clamp_bars or ())),
        "retensioned": _switch(brace.retensioned),
    }


def _of_tendons(tendons: Tendons | None, step: int) -> dict[str, Fact]:
    own = tendons or Tendons()
    return {
        "prestressed": _switch(tendons is not None),
        "tendon_area": _text(own.area),
        "tendon_fy": _text(own.fy),
        "prestress": _text(own.force, 1e-3),
        "tendon_depths": own.depths[::step] if own.depths else "",
    }


def _of_device(device: Isolator | Damper) -> dict[str, Fact]:
    facts: dict[str, Fact] = {
        "stiffness": _text(device.stiffness, 1e-3),
        "yield_force": _text(device.yield_force, 1e-3),
    }
    if isinstance(device, Isolator):
        return facts | {
            "post_yield_stiffness": _text(device.post_yield_stiffness, 1e-3),
            "viscosity": _text(device.viscosity),
            "limit": _text(device.limit),
            "bears": _switch(device.bears),
        }
    return facts | {
        "viscous": _switch(device.kind == "viscous"),
        "slope": _text(round(abs(math.degrees(device.slope)))),
        "hardening": _text(device.hardening),
        "coefficient": _text(device.coefficient, 1e-3 * 1e3**device.exponent),
        "exponent": _text(device.exponent),
        "stroke": _text(device.stroke),
    }


def _text(value: float | None, scale: float = 1.0) -> str:
    return "" if value is None else f"{float(f'{value * scale:.4g}'):g}"


def _switch(is_on: bool) -> str:
    return "yes" if is_on else "no"
