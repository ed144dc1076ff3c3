"""Example buildings, each written as an IFC model with a settings file beside it."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from importlib.resources import files
from pathlib import Path

from taishin.analysis import Beam, Building, Column, Concrete, Rectangle, regular_frame
from taishin.analysis.errors import InputError

DEMO = "bare"


def bare_frame() -> Building:
    """The five-storey frame of Yoon (2018, chapter 8), without its walls."""
    concrete = Concrete(27.0, "model")
    frame = regular_frame(
        spans_x=[6000.0] * 6,
        spans_y=[8500.0, 6000.0, 8500.0],
        heights=[4300.0, 4000.0, 4000.0, 4000.0, 4000.0],
        column=Column(start=0, end=0, shape=Rectangle(750.0, 750.0), concrete=concrete),
        beam=Beam(start=0, end=0, shape=Rectangle(550.0, 850.0), concrete=concrete),
        slab=150.0,
    )
    return replace(frame, name="Five-storey bare frame")


EXAMPLES: Mapping[str, Callable[[], Building]] = {"bare": bare_frame}


def example_names(name: str) -> tuple[str, str]:
    """Of the model and its settings."""
    return f"{name}.ifc", f"{name}.toml"


def example_files(name: str) -> dict[str, bytes]:
    from taishin.ifc_mapping.writing import building_ifc

    model, settings = example_names(name)
    return {model: building_ifc(EXAMPLES[name]()), settings: (files(__name__) / settings).read_bytes()}


def refuse_to_overwrite_edits(folder: Path, example: Mapping[str, bytes]) -> None:
    for name, content in example.items():
        path = folder / name
        try:
            untouched = not path.exists() or path.read_bytes().splitlines() == content.splitlines()
        except OSError:
            untouched = False
        if not untouched:
            raise InputError(
                f"{path} is not as the example has it, so it may hold your edits. Nothing was written.\n"
                "Rate it with `taishin assess`, move it away, or choose another folder with -o."
            )
