"""The commands for a design that changes."""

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


class PlanName(StrEnum):
    A = "A"
    B = "B"
    C = "C"


def compare(
    old: Annotated[Path, typer.Argument(metavar="OLD", help="The earlier model, or its result.json.")],
    new: Annotated[Path, typer.Argument(metavar="NEW", help="The revised model, or its result.json.")],
    settings: SettingsOption = None,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="DIR", help="Folder for the outputs.")
    ] = Path("taishin-comparison"),
    lang: LangOption = Lang.EN,
    blame: Annotated[bool, typer.Option(help="If it is worse, find which changes did it.")] = True,
) -> None:
    """Compare two revisions. Say what changed, and whether the new one is worse."""
    with exit_status(f"{old} or {new}", lang.value):
        point_to_settings(new, settings, lang)
        from taishin.cli import comparing

        verdict = comparing.compare(old, new, settings, output, lang.value, blame)
    if verdict == "worse":
        raise typer.Exit(Status.GRADE_MISSED)


def retrofit(
    model: ModelArgument,
    settings: SettingsOption = None,
    output: OutputOption = None,
    lang: LangOption = Lang.EN,
    target_grade: Annotated[
        int | None,
        typer.Option(
            min=1,
            max=3,
            metavar="N",
            help="The grade to reach; exit with 1 if no plan does. Without it, only the measures that the "
            "settings list are written.",
        ),
    ] = None,
    plan: Annotated[
        PlanName | None,
        typer.Option(
            case_sensitive=False, help="The plan to write into the model.  [default: A, the cheapest]"
        ),
    ] = None,
) -> None:
    """Find measures that reach a grade. Write their report, plans and IFC file."""
    with exit_status(str(model), lang.value):
        point_to_settings(model, settings, lang)
        from taishin.cli import retrofitting

        folder = output or usual_folder(model)
        reached = retrofitting.retrofit(
            model, settings, folder, lang.value, target_grade, plan.value if plan else None
        )
    if not reached:
        raise typer.Exit(Status.GRADE_MISSED)
