"""What several commands take."""

import re
from enum import StrEnum
from os.path import isfile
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


def as_argument(path: Path) -> str:
    """As it must be typed. Double quotes serve in the shells of Windows too."""
    return str(path) if re.fullmatch(r"[\w./\\:+-]+", str(path)) else f'"{path}"'


def point_to_settings(model: Path, given: Path | None, lang: Lang) -> None:
    """Someone who has filled in the file of `inspect --init` may well think that it is found by its name."""
    name = f"{model.stem}.toml"
    if given is None and (found := next(filter(isfile, (model.parent / name, Path(name))), None)):
        from taishin.cli.terminal import tell
        from taishin.reports.catalogue import catalogue

        words = catalogue(lang.value)("terminal.settings_unused", settings=found, argument=as_argument(found))
        tell(words, "yellow", stderr=True)
