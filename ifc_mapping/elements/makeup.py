"""What an element is made of, weighing its materials, its layers and its names."""

from collections.abc import Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase

import ifcopenshell
from ifcopenshell import entity_instance
from ifcopenshell.util.element import get_material, get_materials

from taishin.analysis.building import Concrete
from taishin.ifc_mapping.elements.properties import Properties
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
        concrete_materials: Sequence[str],
    ) -> None:
        self._strengths = Strengths(file, properties)
        self._mm_per_unit = mm_per_unit
        self._patterns = concrete_materials
        self._substances: dict[str, Substance] = {}
        self.unmatched = set(concrete_materials)
        """The patterns that no material has matched so far."""

    def read(self, element: entity_instance, element_type: entity_instance | None, type_name: str) -> Makeup:
        materials = self._materials(element)
        hint = substance_in(type_name)
        if hint == "unknown":
            hint = substance_in(element.Name or "")
        if not materials and (matching := self._matching(type_name) | self._matching(element.Name or "")):
            hint, self.unmatched = "concrete", self.unmatched - matching
        named = [(self._substance(material), material, depth) for material, depth in materials]
        layers = _layers([(substance, depth) for substance, _, depth in named], hint)
        # Concrete first, then the thickest.
        named.sort(key=lambda entry: (entry[0] != "concrete", -entry[2]))
        main = named[0][1] if named else None
        label = (main.Name or "") if main is not None else ""
        owners = [owner for owner in (element, element_type, main) if owner is not None]
        fc, doubtful = self._strengths.stated(owners)
        fc = fc or strength_in_name(label) or strength_in_name(type_name, marks_possible=True)
        return Makeup(layers, label, Concrete(fc, "model") if fc else Concrete(), doubtful and not fc)

    def _materials(self, element: entity_instance) -> list[tuple[entity_instance | None, float]]:
        """Each material, with the thickness of its layer in mm where there are layers."""
        assigned = get_material(element, should_skip_usage=True)
        if assigned is None:
            return []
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

    def _matching(self, name: str) -> set[str]:
        return {glob for glob in self._patterns if fnmatchcase(normalise(name), normalise(glob))}

    def _substance(self, material: entity_instance | None) -> Substance:
        if material is None:
            return "unknown"
        name, category = material.Name or "", getattr(material, "Category", None) or ""
        key = f"{name}\n{category}"
        if key not in self._substances:
            matching = self._matching(name)
            self.unmatched -= matching
            found = "concrete" if matching else material_substance(name)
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
