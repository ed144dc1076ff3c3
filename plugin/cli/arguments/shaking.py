"""The command for time histories."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from taishin.cli.arguments.shared import (
    Lang,
    LangOption,
    ModelArgument,
    OutputOption,
    SchedulerOption,
    SettingsOption,
    point_to_settings,
    usual_folder,
)
from taishin.cli.status import Status, exit_status


class Level(StrEnum):
    RARE = "rare"
    VERY_RARE = "very-rare"


class Unit(StrEnum):
    G = "g"
    GAL = "gal"
    SI = "m/s2"


def history(
    model: ModelArgument,
    settings: SettingsOption = None,
    output: OutputOption = None,
    lang: LangOption = Lang.EN,
    motion: Annotated[
        list[Path] | None,
        typer.Option(
            metavar="FILE",
            help="A record: PEER, K-NET, KiK-net, JMA or plain columns. Repeat it for more. With none, "
            "three synthetic motions are applied at each level.",
        ),
    ] = None,
    synthetic: Annotated[
        bool, typer.Option("--synthetic", help="Apply the synthetic motions as well as the records.")
    ] = False,
    pgv: Annotated[
        list[float] | None,
        typer.Option(
            metavar="M/S",
            help="Scale each record to this peak velocity: 0.25 is rare, and 0.5 very rare. May be repeated.",
        ),
    ] = None,
    scale: Annotated[
        float | None, typer.Option(metavar="FACTOR", help="Multiply every motion by this.")
    ] = None,
    unit: Annotated[
        Unit | None, typer.Option(case_sensitive=False, help="Of records that do not say.")
    ] = None,
    dt: Annotated[
        float | None, typer.Option(metavar="SECONDS", help="The time step of records that do not say.")
    ] = None,
    level: Annotated[
        Level | None,
        typer.Option(
            case_sensitive=False,
            help="Whose criteria apply. Otherwise records are very rare, or rare at --pgv 0.25 or less, "
            "and synthetic motions come at both levels.",
        ),
    ] = None,
    direction: Annotated[
        list[float] | None,
        typer.Option(
            metavar="DEG",
            help="Anticlockwise from the building's main axis, over the settings. May be repeated.",
        ),
    ] = None,
    across: Annotated[
        list[Path] | None,
        typer.Option(
            metavar="FILE", help="A second component, at right angles. Give one for each --motion, in order."
        ),
    ] = None,
    both: Annotated[
        bool, typer.Option("--both", help="Apply each motion's own second horizontal component too.")
    ] = False,
    require_pass: Annotated[
        bool,
        typer.Option(
            "--require-pass", help="Exit with 1 if the building fails, or passes only in weak motions."
        ),
    ] = False,
    scheduler: SchedulerOption = None,
) -> None:
    """Shake a building in time. Write its report, history and IFC file."""
    with exit_status(str(model), lang.value):
        point_to_settings(model, settings, lang)
        from taishin.cli import commands
        from taishin.time_history.request import Request

        request = Request(
            motions=motion or (),
            across=across or (),
            both=both,
            synthetic=synthetic,
            pgv=pgv or (),
            scale=scale,
            unit=unit.value if unit else None,
            dt=dt,
            level=None if level is None else "rare" if level is Level.RARE else "very_rare",
            directions=direction or (),
        )
        folder = output or usual_folder(model)
        ending = commands.history(model, settings, folder, lang.value, request, require_pass, scheduler)
    if ending != "done":
        raise typer.Exit(Status.GRADE_MISSED if ending == "missed" else Status.UNFINISHED)
