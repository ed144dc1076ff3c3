"""The commands that write examples, templates and plug-ins, and the one that the add-on runs."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from taishin.cli.arguments.shared import Lang, LangOption
from taishin.cli.status import exit_status


class Host(StrEnum):
    BLENDER = "blender"
    IFCPATCH = "ifcpatch"


def example(
    name: Annotated[str | None, typer.Argument(metavar="[NAME]", help="Leave it out for the list.")] = None,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="DIR", help="Folder to write to.")
    ] = Path(),
    lang: LangOption = Lang.EN,
) -> None:
    """Write an example building and its settings."""
    with exit_status("The example", lang.value):
        from taishin.cli import commands

        commands.example(name, output, lang.value)


def templates(
    output: Annotated[Path, typer.Option("--output", "-o", metavar="DIR", help="Folder to write to.")] = Path(
        "taishin-templates"
    ),
    lang: LangOption = Lang.EN,
) -> None:
    """Write the IDS files and the property set templates."""
    with exit_status("The templates", lang.value):
        from taishin.cli import commands

        commands.templates(output, lang.value)


def plugin(
    host: Annotated[Host, typer.Argument(case_sensitive=False, help="The program that it is for.")],
    output: Annotated[
        Path | None,
        typer.Option(
            "--output",
            "-o",
            metavar="DIR",
            help="Folder to write to.  [default: the current one for Blender, and IfcPatch's own for it]",
        ),
    ] = None,
    lang: LangOption = Lang.EN,
) -> None:
    """Build the Blender add-on, or install the IfcPatch recipe."""
    with exit_status("The plug-in", lang.value):
        from taishin.cli import plugins

        (plugins.blender if host is Host.BLENDER else plugins.ifcpatch)(output, lang.value)


def blender_job(folder: Path) -> None:
    """Rate a model for the Blender add-on, which runs this."""
    with exit_status("The model"):
        from taishin.blender.worker import work

        work(folder)
