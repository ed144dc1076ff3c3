"""Example buildings, each written as an IFC model with a settings file beside it."""

from collections.abc import Callable, Mapping
from importlib.resources import files
from pathlib import Path

from taishin.analysis import Building
from taishin.analysis.errors import InputError
from taishin.examples import five_storey, school, towers
from taishin.output_folder import first_edited

DEMO = "slit"
EXAMPLES: Mapping[str, Callable[[], Building]] = {
    "bare": five_storey.bare,
    "monolithic": five_storey.monolithic,
    "slit": five_storey.slit,
    "isolated": five_storey.isolated,
    "tower": towers.tower,
    "prestressed": towers.prestressed,
    "school": school.school,
}
_SETTINGS = {
    "bare": ("frame",),
    "monolithic": ("frame", "walls"),
    "slit": ("frame", "walls"),
    "isolated": ("frame", "isolation"),
}
"""The parts of each one's settings, where that is not one file of its own name."""


def example_names(name: str) -> tuple[str, str]:
    """Of the model and its settings."""
    return f"{name}.ifc", f"{name}.toml"


def example_files(name: str) -> dict[str, bytes]:
    from taishin.ifc_mapping.writing import building_ifc

    (model, settings), building = example_names(name), EXAMPLES[name]()
    parts = (files(__name__) / f"{part}.toml" for part in _SETTINGS.get(name, (name,)))
    text = "".join(part.read_text(encoding="utf-8") for part in parts)
    return {model: building_ifc(building, name_slits=True), settings: text.format(name=name).encode("utf-8")}


def refuse_to_overwrite_edits(folder: Path, example: Mapping[str, bytes]) -> None:
    if path := first_edited(folder, example):
        raise InputError(
            f"{path} is not as the example has it, so it may hold your edits. Nothing was written.\n"
            "Rate it with `taishin assess`, move it away, or choose another folder with -o."
        )
