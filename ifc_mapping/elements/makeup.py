"""What an element is made of, weighing its materials, its layers and its names."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase

import ifcopenshell
from ifcopenshell import entity_instance
from ifcopenshell.util.element import get_material, get_materials

from taishin.analysis.building import Concrete
from taishin.ifc_mapping.elements.properties import CASTINGS, Properties
from taishin.ifc_mapping.elements.strength import Strengths, strength_in_name
from taishin.ifc_mapping.elements.substances import Substance, material_substance, normalise, substance_in

_THIN_LAYER = 50.0
"""An unnamed layer that is thinner, in mm, and not the only one, is a finish."""
_SURFACES: tuple[Substance, ...] = ("unknown", "finish")
"""Materials that say nothing of what is under them."""


@dataclass(frozen=True)
class Layer:
    substance: Substance
    share: float
    """Of the element's volume."""


@dataclass(frozen=True)
class Makeup:
    layers: tuple[Layer, ...]
    label: str = ""
    """The name of the main material, as the file has it."""
    concrete: Concrete = Concrete()  # noqa: RUF009 (it is frozen)
    doubtful_strength: bool = False
    """A property gave a strength that no concrete has."""
    is_precast: bool = False
    """A property says so."""
    is_given: bool = False
    """The settings said what it is, so no evidence overrules that."""

    def as_concrete(self) -> "Makeup":
        return self.with_core("concrete")

    def with_core(self, substance: Substance) -> "Makeup":
        """With what carries it taken for this."""
        core = self.core
        layers = (Layer(substance, own.share) if own.substance == core else own for own in self.layers)
        return replace(self, layers=tuple(layers))

    def share(self, *substances: Substance) -> float:
        return sum(layer.share for layer in self.layers if layer.substance in substances)

    @property
    def core(self) -> Substance:
        """What carries the element: concrete if a quarter of it is, or else its thickest substance."""
        if self.share("concrete") >= 0.25:
            return "concrete"
        return max((layer.substance for layer in self.layers), key=self.share)


class MakeupReader:
    def __init__(
        self,
        file: ifcopenshell.file,
        properties: Properties,
        mm_per_unit: float,
        given: Sequence[tuple[str, Substance]],
    ) -> None:
        self._strengths = Strengths(file, properties)
        self._mm_per_unit = mm_per_unit
        self._properties, self._given = properties, given
        self._substances: dict[str, Substance] = {}
        self.unmatched = {glob for glob, _ in given}
        """The patterns that no material has matched so far."""

    def read(
        self,
        element: entity_instance,
        element_type: entity_instance | None,
        type_name: str,
        *,
        is_slab: bool = False,
    ) -> Makeup:
        materials = self._materials(element)
        hint = substance_in(type_name)
        if hint == "unknown":
            hint = substance_in(element.Name or "")
        names = (
            [own.Name or "" for own, _ in materials if own] if materials else [type_name, element.Name or ""]
        )
        given = next(filter(None, map(self._said, names)), None)
        hint = given if given and not materials else hint
        named = [(self._substance(material), material, depth) for material, depth in materials]
        if is_slab and not given and len(named) == 1 and named[0][0] in ("masonry", "block"):
            # No floor is of masonry alone. It is a wall's material left in place, or the pots between ribs.
            named, hint = [("unknown", *named[0][1:])], "unknown" if hint in ("masonry", "block") else hint
        layers = _layers([(substance, depth) for substance, _, depth in named], hint)
        # Concrete first, then the thickest.
        named.sort(key=lambda entry: (entry[0] != "concrete", -entry[2]))
        main = named[0][1] if named else None
        label = (main.Name or "") if main is not None else ""
        owners = [owner for owner in (element, element_type, main) if owner is not None]
        fc, doubtful = self._strengths.stated(owners)
        fc = fc or strength_in_name(label) or strength_in_name(type_name, marks_possible=True)
        is_precast = "precast" in normalise(self._properties.text(owners, *CASTINGS))
        concrete = Concrete(fc, "model") if fc else Concrete()
        return Makeup(layers, label, concrete, doubtful and not fc, is_precast, given is not None)

    def _materials(self, element: entity_instance) -> list[tuple[entity_instance | None, float]]:
        """Each material, with the thickness of its layer in mm where there are layers."""
        assigned = get_material(element, should_skip_usage=True)
        if assigned is None:
            return []
        if assigned.is_a("IfcMaterial"):
            return [(assigned, 1.0)]
        if assigned.is_a("IfcMaterialLayerSet"):
            layers = [
                (layer.Material, layer.LayerThickness * self._mm_per_unit)
                for layer in assigned.MaterialLayers or ()
                if (layer.LayerThickness or 0) > 0
            ]
            if layers:
                return layers
        if assigned.is_a("IfcMaterialLayer") or assigned.is_a("IfcMaterialProfile"):
            return [(assigned.Material, 1.0)]
        # A list has no proportions, so the heaviest likely material stands for the whole.
        listed = [material for material in get_materials(element) or () if material is not None]
        order = {"concrete": 0, "masonry": 1, "block": 1, "finish": 3, "unknown": 3}
        return [(min(listed, key=lambda item: order.get(self._substance(item), 2)), 1.0)] if listed else []

    def _said(self, name: str) -> Substance | None:
        """By the settings."""
        found = [
            (glob, own)
            for glob, own in self._given
            if fnmatchcase(normalise(name), normalise(glob)) or normalise(name) == normalise(glob)
        ]
        self.unmatched -= {glob for glob, _ in found}
        return found[-1][1] if found else None

    def _substance(self, material: entity_instance | None) -> Substance:
        if material is None:
            return "unknown"
        name, category = material.Name or "", getattr(material, "Category", None) or ""
        key = f"{name}\n{category}"
        if key not in self._substances:
            found = self._said(name) or material_substance(name)
            self._substances[key] = substance_in(category) if found == "unknown" else found
        return self._substances[key]


def _layers(found: list[tuple[Substance, float]], hint: Substance) -> tuple[Layer, ...]:
    """Where the materials do not say what the body is, the name of the type or the element does."""
    if len(found) <= 1:
        substance = found[0][0] if found else "unknown"
        return (Layer(hint if substance in _SURFACES and hint != "unknown" else substance, 1.0),)
    if hint == "unknown" and any(substance == "concrete" for substance, _ in found):
        hint = "concrete"
    total = sum(depth for _, depth in found)
    layers = []
    for substance, depth in found:
        if substance == "unknown":
            substance = "finish" if depth < _THIN_LAYER else hint
        layers.append(Layer(substance, depth / total))
    return tuple(layers)
