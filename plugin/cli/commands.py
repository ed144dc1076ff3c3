"""What each command does."""

import tempfile
from pathlib import Path
from typing import Literal

from taishin import examples, workflow
from taishin.analysis.errors import InputError
from taishin.cli import history_summary, summary
from taishin.cli.arguments.shared import as_argument, usual_folder
from taishin.cli.cluster import connected
from taishin.cli.layout import list_written
from taishin.cli.progress import shown_progress
from taishin.cli.terminal import complain, tell
from taishin.ifc_mapping.elements.mesh_process import start_early
from taishin.job import Job
from taishin.output_folder import check_writable, write_all
from taishin.reports.catalogue import Language, catalogue
from taishin.reports.history.outcome import all_runs, shortfalls, verdict_of
from taishin.reports.history.words import history_catalogue
from taishin.time_history import workflow as history_workflow
from taishin.time_history.request import Request


def assess(
    model: Path,
    settings: Path | None,
    folder: Path,
    language: Language,
    required: int | None,
    *,
    coloured: bool = False,
    analysis_model: bool = False,
) -> bool:
    """Whether the required grade, if there is one, was reached."""
    say = catalogue(language)
    names = workflow.output_names(model, coloured=coloured)
    check_writable(folder, names, inputs=[model, settings])
    with shown_progress(say) as progress:
        rated = workflow.rate_model(model, settings, language, progress)
        outputs = workflow.outputs(model, rated, progress, coloured=coloured, analysis_model=analysis_model)
    write_all(folder, outputs)
    summary.show(rated.assessment, say)
    list_written(folder, outputs, say)
    if required is None:
        return True
    rating = rated.assessment.rating
    lowest = rating.range.grade[0] if rating.range else rating.grade
    passed = lowest >= required
    outcome = "met" if passed else "missed" if rating.grade < required else "missed_by_range"
    verdict = say(f"terminal.required.{outcome}", required=required, grade=rating.grade, lowest=lowest)
    tell(verdict, "bold green" if passed else "bold red", stderr=not passed)
    return passed


def history(
    model: Path,
    settings: Path | None,
    folder: Path,
    language: Language,
    request: Request,
    must_pass: bool,
    scheduler: str | None = None,
) -> Literal["done", "missed", "unfinished"]:
    say = history_catalogue(language)
    inputs = [model, settings, *request.motions, *request.across]
    check_writable(folder, history_workflow.output_names(model), inputs)
    with connected(scheduler, say) as cluster, shown_progress(say) as progress:
        shaken = history_workflow.shake_model(model, settings, request, language, progress, cluster)
        outputs = history_workflow.outputs(model, shaken, progress)
    write_all(folder, outputs)
    history_summary.show(shaken.history, say)
    list_written(folder, outputs, say)
    if count := sum(run.outcome == "unfinished" for run in all_runs(shaken.history)):
        complain(say("history.terminal.unfinished", count=count))
        return "unfinished"
    if must_pass and verdict_of(shaken.history) not in ("pass", "partial"):
        complain(say("history.terminal.missed"))
        return "missed"
    if must_pass:
        key, colour = ("met_in_part", "yellow") if shortfalls(shaken.history) else ("met", "green")
        tell(say(f"history.terminal.{key}"), f"bold {colour}")
    return "done"


def inspect(model: Path, settings: Path | None, folder: Path | None, language: Language, init: bool) -> None:
    """The files to start from go into the folder if one is given, and otherwise into the current one."""
    say, job = catalogue(language), Job(model, settings)
    from taishin.cli import inspecting

    for_picture, for_starters = folder or usual_folder(model), folder or Path()
    names = inspecting.starter_names(model)
    if init and (there := [for_starters / name for name in names if (for_starters / name).exists()]):
        raise InputError(
            f"{there[0]} is there already, and may hold your work.\n"
            "Leave out --init, and give the settings with -c.\n"
            "To start afresh, move it, or choose another folder with -o."
        )
    check_writable(for_picture, [inspecting.PICTURE], inputs=[model])
    if init:
        check_writable(for_starters, names)
    with shown_progress(say) as progress:
        progress("reading", 0, 1)
        materials = inspecting.material_uses(job)
    picture = inspecting.show_inspection(job, materials, say)
    starters = inspecting.starter_files(job, materials, say) if init else {}
    write_all(for_picture, {inspecting.PICTURE: picture})
    list_written(for_picture, [inspecting.PICTURE], say)
    if init:
        write_all(for_starters, starters)
        lines = [f"  {for_starters / name}" for name in names]
        lines.append(say("terminal.fill_in"))
        lines.append(
            say("terminal.next", model=as_argument(model), settings=as_argument(for_starters / names[0]))
        )
        tell("\n".join(lines))


def demo(folder: Path, language: Language) -> None:
    say = catalogue(language)
    model, settings = map(Path, examples.example_names(examples.DEMO))
    check_writable(folder, (model.name, settings.name, *workflow.output_names(model)))
    start_early()
    inputs = examples.example_files(examples.DEMO)
    examples.refuse_to_overwrite_edits(folder, inputs)
    with shown_progress(say) as progress, tempfile.TemporaryDirectory() as scratch:
        write_all(Path(scratch), inputs)
        rated = workflow.rate_model(scratch / model, scratch / settings, language, progress)
        files = workflow.outputs(model, rated, progress) | inputs
    write_all(folder, files)
    summary.show(rated.assessment, say)
    list_written(folder, files, say)


def example(name: str | None, folder: Path, language: Language) -> None:
    say = catalogue(language)
    listing = "\n".join(f"  {known:<12}{say(f'terminal.example.{known}')}" for known in examples.EXAMPLES)
    if name is None:
        tell(f"{say('terminal.examples')}\n{listing}")
        return
    if name not in examples.EXAMPLES:
        raise InputError(f'There is no example called "{name}".\nChoose one of these:\n{listing}')
    names = examples.example_names(name)
    check_writable(folder, names)
    files = examples.example_files(name)
    examples.refuse_to_overwrite_edits(folder, files)
    write_all(folder, files)
    list_written(folder, files, say)
    model, settings = (as_argument(folder / name) for name in names)
    tell(say("terminal.next", model=model, settings=settings))


def templates(folder: Path, language: Language) -> None:
    from taishin.templates import check_not_edited, template_files

    say = catalogue(language)
    files = template_files(say)
    check_writable(folder, files)
    check_not_edited(folder, files)
    write_all(folder, files)
    list_written(folder, files, say)
