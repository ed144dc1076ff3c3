"""Taishin's side of an assessment that the add-on asks for. `addon/exchange.py` describes the files."""

import json
import signal
from pathlib import Path
from threading import Lock
from typing import TextIO

from taishin import __version__
from taishin.analysis.errors import InputError
from taishin.analysis.progress import Progress, Stage
from taishin.blender.addon import exchange
from taishin.reports.catalogue import Catalogue, catalogue

SPANS: dict[Stage, tuple[float, float]] = {
    "reading": (0.0, 0.15),
    "designing": (0.15, 0.2),
    "pushing": (0.2, 0.45),
    "bounding": (0.45, 0.7),
    "ranking": (0.7, 0.9),
    "writing": (0.9, 0.99),
}
"""Roughly the part of the whole run that each stage takes."""


def work(folder: Path) -> None:
    try:
        request: exchange.Request = json.loads((folder / exchange.REQUEST).read_text(encoding="utf-8"))
    except (OSError, ValueError):
        raise InputError(
            f"{folder} holds no request from the Blender add-on.\nTo rate a model, run: taishin assess MODEL"
        ) from None
    with (folder / exchange.PROGRESS).open("w", encoding="utf-8") as stream:
        if request["format"] > exchange.FORMAT:
            raise InputError(
                f"The add-on is newer than this Taishin, which is {__version__}.\n"
                "Upgrade Taishin, or build the add-on again with: taishin plugin blender"
            )
        say = catalogue(request["language"])
        view = _assess(request, say, _progress_to(stream, say))
    (folder / exchange.VIEW).write_text(json.dumps(view), encoding="utf-8")


def _assess(request: exchange.Request, say: Catalogue, progress: Progress) -> exchange.View:
    progress("reading", 0, 1)
    from taishin import workflow
    from taishin.output_folder import check_writable, write_all

    model, folder = Path(request["model"]), Path(request["output"])
    settings = Path(request["settings"]) if request["settings"] else None
    check_writable(folder, workflow.output_names(model), inputs=[model, settings])
    rated = workflow.rate_model(model, settings, say.language, progress)
    outputs = workflow.outputs(model, rated, progress)
    from taishin.blender.view import view_of

    view = view_of(rated.assessment, say)
    signal.signal(signal.SIGTERM, signal.SIG_IGN)  # A cancel must not leave half of the outputs in place.
    write_all(folder, outputs)
    return view


def _progress_to(stream: TextIO, say: Catalogue) -> Progress:
    lock, reached = Lock(), 0.0

    def report(stage: Stage, done: int, total: int) -> None:
        nonlocal reached
        start, end = SPANS.get(stage, (0.0, 0.0))
        with lock:
            # Stages come round again for each structure of a file, but the bar does not go back.
            reached = max(reached, start + (end - start) * done / max(total, 1))
            step = exchange.Step(text=say(f"terminal.stage.{stage}"), fraction=reached)
            print(json.dumps(step), file=stream, flush=True)

    return report
