"""The commands that run many jobs."""

from pathlib import Path
from typing import Annotated

import typer

from taishin.cli.arguments.shared import Lang, LangOption, SchedulerOption
from taishin.cli.status import Status, exit_status
from taishin.service.config import TOKEN_VARIABLE, Config


def batch(
    paths: Annotated[list[Path], typer.Argument(metavar="PATH", help="Models, or folders of them.")],
    settings: Annotated[
        Path | None,
        typer.Option(
            "--config", "-c", metavar="SETTINGS", help="For models with no <stem>.toml beside them."
        ),
    ] = None,
    output: Annotated[Path, typer.Option("--output", "-o", metavar="DIR", help="Folder to write to.")] = Path(
        "taishin-batch"
    ),
    lang: LangOption = Lang.EN,
    scheduler: SchedulerOption = None,
    workers: Annotated[
        int | None,
        typer.Option(
            min=1, metavar="N", help="Models at once.  [default: one for each core or worker thread]"
        ),
    ] = None,
    time_limit: Annotated[
        float, typer.Option(min=0, metavar="MINUTES", help="For each model. 0 is no limit.")
    ] = 60,
    memory_limit: Annotated[
        float | None,
        typer.Option(
            min=0.1,
            max=1e6,
            metavar="GIB",
            help="For each model.  [default: its Dask worker's, or 80 % of all]",
        ),
    ] = None,
) -> None:
    """Rate and rank many buildings. Write a table, a ranked report and a folder for each."""
    with exit_status("The batch", lang.value):
        from taishin.cli import batching
        from taishin.cluster import Limits

        limits = Limits(60 * time_limit or None, round(memory_limit * 2**30) if memory_limit else None)
        ending = batching.batch(paths, settings, output, lang.value, scheduler, workers, limits)
    if ending != "done":
        raise typer.Exit(Status.REFUSED if ending == "refused" else Status.UNFINISHED)


def serve(
    host: Annotated[
        str, typer.Option(metavar="H", help="The address to listen on. Any but loopback needs a token.")
    ] = Config.host,
    port: Annotated[
        int, typer.Option(min=0, max=65535, metavar="P", help="0 takes any that is free.")
    ] = Config.port,
    data: Annotated[Path, typer.Option(metavar="DIR", help="Folder for the database and the files.")] = Path(
        "taishin-data"
    ),
    token: Annotated[
        str | None,
        typer.Option(
            metavar="TEXT",
            envvar=TOKEN_VARIABLE,
            help="Ask for it on every route. Prefer the variable: other users can read a command line.",
        ),
    ] = None,
    allow_host: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="Answer to this Host too, as behind a proxy. May be repeated."),
    ] = None,
    workers: Annotated[
        int | None,
        typer.Option(
            min=1, metavar="N", help="Jobs at a time.  [default: a quarter of the cores, at least 2]"
        ),
    ] = None,
    queue: Annotated[int, typer.Option(min=1, metavar="N", help="Jobs that may wait.")] = Config.queue,
    upload_limit: Annotated[
        int, typer.Option(min=1, metavar="MIB", help="For the files of one request.")
    ] = Config.upload_mib,
    time_limit: Annotated[
        float, typer.Option(min=0, metavar="MINUTES", help="For each job. 0 is no limit.")
    ] = Config.job_minutes,
    memory_limit: Annotated[
        float, typer.Option(min=0.1, max=1e6, metavar="GIB", help="For each job.")
    ] = Config.job_gib,
    scheduler: SchedulerOption = None,
    lang: Annotated[
        Lang, typer.Option("--lang", case_sensitive=False, help="Of the greeting. Each browser has its own.")
    ] = Lang.EN,
) -> None:
    """Serve the web page and the HTTP API."""
    with exit_status("The server", lang.value):
        config = Config(
            data=data,
            host=host,
            port=port,
            token=token,
            allowed_hosts=tuple(allow_host or ()),
            workers=workers,
            queue=queue,
            upload_mib=upload_limit,
            job_minutes=time_limit,
            job_gib=memory_limit,
            scheduler=scheduler,
        )
        from taishin.cli import serving

        serving.serve(config, lang.value)
