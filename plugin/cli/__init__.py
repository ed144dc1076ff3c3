"""The `taishin` command. `arguments/` declares its commands, and the modules beside it do the work."""

import atexit
import gc
import io
import os
import sys
from typing import Annotated

import typer

from taishin import __version__
from taishin.cli.arguments.extras import Host, blender_job, example, plugin, templates
from taishin.cli.arguments.rating import Target, assess, demo, export, inspect
from taishin.cli.arguments.revising import PlanName, compare, retrofit
from taishin.cli.arguments.running import batch, serve
from taishin.cli.arguments.shaking import Level, Unit, history
from taishin.cli.arguments.shared import (
    Lang,
    LangOption,
    ModelArgument,
    OutputOption,
    SchedulerOption,
    SettingsOption,
)
from taishin.cli.status import Status, as_a_command

__all__ = [
    "Host",
    "Lang",
    "LangOption",
    "Level",
    "ModelArgument",
    "OutputOption",
    "PlanName",
    "SchedulerOption",
    "SettingsOption",
    "Status",
    "Target",
    "Unit",
    "app",
    "as_a_command",
    "main",
]


_COMMANDS = (
    demo,
    assess,
    history,
    compare,
    retrofit,
    batch,
    serve,
    inspect,
    export,
    example,
    templates,
    plugin,
)
"""In the order of the help."""
_OBJECTS_BETWEEN_COLLECTIONS = 50_000
"""A model makes millions of objects and few cycles, so Python's usual search for garbage is time lost."""

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
    epilog="Exit status: 0 done; 1 a required grade, pass or target was missed, or a revision is worse; "
    "2 the input was refused; 3 the analysis could not finish.",
)
for _command in _COMMANDS:
    app.command()(_command)
app.command("blender-job", hidden=True)(blender_job)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # A Windows code page lacks most of Unicode.
    # The matrices that reach BLAS are small, and its idle threads would spin on the cores of the pushes.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)  # Or Python would look through every object once more as it ends.
    app(prog_name="taishin")


def _show_version(wanted: bool) -> None:
    if wanted:
        typer.echo(f"taishin {__version__}")
        raise typer.Exit


@app.callback()
def taishin(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Seismic rating of reinforced-concrete buildings, from IFC or ST-Bridge files.

    Try `taishin demo`, and then `taishin assess MODEL`. Each command has its own --help.
    """
