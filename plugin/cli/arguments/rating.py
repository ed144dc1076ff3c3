"""The commands that rate a model, or show what would be rated."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from taishin.cli.arguments.shared import (
    Lang,
    LangOption,
    ModelArgument,
    OutputOption,
    SettingsOption,
    point_to_settings,
    usual_folder,
)
from taishin.cli.status import Status, exit_status


class Target(StrEnum):
    OPENSEES = "opensees"


def demo(
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="DIR", help="Folder for the example and its outputs.")
    ] = Path("taishin-demo"),
    lang: LangOption = Lang.EN,
) -> None:
    """Build the example building and assess it."""
    with exit_status("The example", lang.value):
        from taishin.cli import commands

        commands.demo(output, lang.value)


def assess(
    model: ModelArgument,
    settings: SettingsOption = None,
    output: OutputOption = None,
    lang: LangOption = Lang.EN,
    require_grade: Annotated[
        int | None,
        typer.Option(
            min=0,
            max=3,
            metavar="N",
            help="Exit with 1 below this grade. Of a provisional rating, the low end of its range counts.",
        ),
    ] = None,
    coloured: Annotated[
        bool,
        typer.Option("--coloured", "--colored", help="Also write a copy of the model coloured by damage."),
    ] = False,
    analysis_model: Annotated[
        bool, typer.Option("--analysis-model", help="Add the analysed frame to the rated IFC file.")
    ] = False,
) -> None:
    """Rate a building. Write its report, result, rated IFC file and BCF findings."""
    with exit_status(str(model), lang.value):
        point_to_settings(model, settings, lang)
        from taishin.cli import commands

        folder = output or usual_folder(model)
        passed = commands.assess(
            model,
            settings,
            folder,
            lang.value,
            require_grade,
            coloured=coloured,
            analysis_model=analysis_model,
        )
    if not passed:
        raise typer.Exit(Status.GRADE_MISSED)


def inspect(
    model: ModelArgument,
    settings: SettingsOption = None,
    output: OutputOption = None,
    lang: LangOption = Lang.EN,
    init: Annotated[
        bool, typer.Option("--init", help="Also write a settings file and a schedule to fill in.")
    ] = False,
) -> None:
    """Show and draw what is found in a model, with no analysis."""
    with exit_status(str(model), lang.value):
        if not init:
            point_to_settings(model, settings, lang)
        from taishin.cli import commands

        commands.inspect(model, settings, output, lang.value, init)


def export(
    model: ModelArgument,
    to: Annotated[Target, typer.Option(case_sensitive=False, help="The program that it is for.")],
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE", help="The script to write, NAME.py.")
    ],
    settings: SettingsOption = None,
    lang: LangOption = Lang.EN,
) -> None:
    """Write the analysis model as an OpenSeesPy script."""
    with exit_status(str(model), lang.value):
        point_to_settings(model, settings, lang)
        from taishin.cli import exporting

        exporting.opensees(model, settings, output, lang.value)
