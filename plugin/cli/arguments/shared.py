"""What several commands take."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer


class Lang(StrEnum):
    EN = "en"
    JA = "ja"


LangOption = Annotated[Lang, typer.Option("--lang", case_sensitive=False, help="Language of the outputs.")]
ModelArgument = Annotated[Path, typer.Argument(metavar="MODEL", help="An .ifc, .ifczip or .stb file.")]
SettingsOption = Annotated[
    Path | None, typer.Option("--config", "-c", metavar="SETTINGS", help="A TOML settings file.")
]
OutputOption = Annotated[
    Path | None,
    typer.Option("--output", "-o", metavar="DIR", help="Folder for the outputs.  [default: <stem>.taishin]"),
]
SchedulerOption = Annotated[
    str | None, typer.Option(metavar="URL", help="Spread the work over the workers of this Dask scheduler.")
]


def usual_folder(model: Path) -> Path:
    return Path(f"{model.stem}.taishin")
