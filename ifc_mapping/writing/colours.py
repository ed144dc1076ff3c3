"""Colours a model's elements by their damage, and takes the colours off again.

A style on a geometric item is the one thing that every viewer shows, and it wins over a material's. Items are
often shared, so each body is swapped for a copy whose items are its own. A copy shares its profiles and faces
with the original, which stays in the file, unseen, as a shape aspect.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple, get_args

import ifcopenshell
from ifcopenshell import entity_instance

from taishin.analysis.assessment import Assessment, HingeState
from taishin.ifc_mapping.elements.bodies import bodies_of
from taishin.ifc_mapping.writing.removal import remove_with_parts


class Colour(NamedTuple):
    rgb: str
    transparency: float = 0.0


LEGEND = {
    "uncracked": Colour("#4f9d69"),
    "cracked": Colour("#e9d758"),
    "damaged": Colour("#f2a03d"),
    "yielded": Colour("#e2581f"),
    "failed": Colour("#9e1020"),
    "no state": Colour("#7fa3c7", 0.4),
    "not analysed": Colour("#c5ccd4", 0.8),
}
"""Each key, after `PREFIX`, names a style and a layer."""
PREFIX = "Taishin: "

_ORIGINAL = f"{PREFIX}body without colours"
_UNSEEN = ("IfcFeatureElementSubtraction", "IfcVirtualElement")
_FRAMING = ("column", "beam", "slab")
_WORKING = ("core_wall", "shear_wall", "secondary_wall", "slit_wall", "isolator", "damper", "brace")


def add_colours(file: ifcopenshell.file, assessment: Assessment) -> None:
    """The file must have none yet."""
    painter, states = _Painter(file), damage_states(assessment)
    for element in sorted(file.by_type("IfcElement"), key=lambda own: own.id()):
        if not any(map(element.is_a, _UNSEEN)) and any(bodies_of(element)):
            keys = ((own.GlobalId, own.is_a()) for own in _with_its_host(element))
            painter.paint(element, next(filter(None, map(states.get, keys)), "not analysed"))
    for state, bodies in painter.layers.items():
        file.create_entity("IfcPresentationLayerAssignment", PREFIX + state, None, bodies)


def remove_colours(file: ifcopenshell.file) -> None:
    """Gives each element its own body back."""
    ours = [own for own in file.by_type("IfcPresentationLayerAssignment") if _is_ours(own)]
    painted = {body for layer in ours for body in layer.AssignedItems or ()}
    for aspect in [own for own in file.by_type("IfcShapeAspect") if own.Name == _ORIGINAL]:
        if (shape := aspect.PartOfProductDefinitionShape) is not None:
            # A body that another program has since replaced is the newer one, and stays.
            originals = iter(aspect.ShapeRepresentations or ())
            shape.Representations = [
                next(originals, own) if own in painted else own for own in shape.Representations
            ]
        ours.append(aspect)
    remove_with_parts(file, [*ours, *filter(_is_ours, file.by_type("IfcStyledItem"))])


def _is_ours(entity: entity_instance) -> bool:
    return (entity.Name or "").startswith(PREFIX) and entity.Name.removeprefix(PREFIX) in LEGEND


def damage_states(assessment: Assessment) -> Mapping[tuple[str, str], str]:
    """By GlobalId and class, since an element that only shares a column's id is not that column."""
    found: dict[str, list[HingeState]] = defaultdict(list)
    for structure in assessment.each_structure:
        for member in structure.members:
            for guid in (member.guid, *member.merged_guids):
                found[guid].append(member.state)
        for limit in (case.limits.safety for case in structure.cases):
            if limit.guid and limit.cause in ("isolator_displacement", "damper_stroke", "brace_failure"):
                found[limit.guid].append("failed")
    return {
        (own.guid, own.ifc_class): max(found[own.guid], key=get_args(HingeState).index, default="no state")
        for own in assessment.elements
        if own.file is None and (own.role in _WORKING or (found[own.guid] and own.role in _FRAMING))
    }


def _with_its_host(element: entity_instance) -> Iterator[entity_instance]:
    """A wall may have no body but its layers."""
    yield element
    if element.is_a("IfcBuildingElementPart"):
        yield from filter(None, (link.RelatingObject for link in element.Decomposes))


class _Painter:
    def __init__(self, file: ifcopenshell.file) -> None:
        self._file = file
        self._styles: dict[str, entity_instance] = {}
        self._maps: dict[tuple[int, str], entity_instance] = {}
        self.layers: dict[str, list[entity_instance]] = defaultdict(list)

    def paint(self, element: entity_instance, state: str) -> None:
        if len(element.Representation.ShapeOfProduct) > 1:
            shared = element.Representation
            element.Representation = self._copy(
                shared, Representations=[*map(self._copy, shared.Representations)]
            )
        shape, copies = element.Representation, {own: self._painted(own, state) for own in bodies_of(element)}
        shape.Representations = [copies.get(own, own) for own in shape.Representations]
        self._file.create_entity("IfcShapeAspect", list(copies), _ORIGINAL, None, False, shape)
        self.layers[state].extend(copies.values())

    def _painted(self, body: entity_instance, state: str) -> entity_instance:
        return self._copy(body, Items=[self._item(item, state) for item in body.Items or ()])

    def _item(self, item: entity_instance, state: str) -> entity_instance:
        """Viewers differ on whether the style of a mapped item or of what it maps wins, so both have it."""
        source = getattr(item, "MappingSource", None)
        if source is not None and source.MappedRepresentation is not None:
            if (key := (source.id(), state)) not in self._maps:
                mapped = self._painted(source.MappedRepresentation, state)
                self._maps[key] = self._copy(source, MappedRepresentation=mapped)
            copy = self._copy(item, MappingSource=self._maps[key])
        else:
            copy = self._copy(item)
        self._file.create_entity("IfcStyledItem", copy, [self._style(state)], PREFIX + state)
        return copy

    def _copy(self, entity: entity_instance, **changed: object) -> entity_instance:
        values = (changed.get(entity.attribute_name(n)) or entity[n] for n in range(len(entity)))
        return self._file.create_entity(entity.is_a(), *values)

    def _style(self, state: str) -> entity_instance:
        if state not in self._styles:
            new, (rgb, transparency) = self._file.create_entity, LEGEND[state]
            colour = new("IfcColourRgb", None, *(round(own / 255, 4) for own in bytes.fromhex(rgb[1:])))
            rendering = new("IfcSurfaceStyleRendering", colour, transparency, ReflectanceMethod="NOTDEFINED")
            style = new("IfcSurfaceStyle", PREFIX + state, "BOTH", [rendering])
            is_wrapped = self._file.schema == "IFC2X3"
            self._styles[state] = new("IfcPresentationStyleAssignment", [style]) if is_wrapped else style
        return self._styles[state]
