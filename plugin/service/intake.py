"""From a form to a stored job. What can be refused without reading the model is refused here."""

import io
import os
import shutil
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import tomli_w
from fastapi import UploadFile

from taishin.analysis.errors import InputError
from taishin.service.config import MIB
from taishin.service.forms import AssessmentForm, ComparisonForm, ModelForm
from taishin.service.given_settings import changed, confined, wanted_uploads
from taishin.service.jobs.order import Order
from taishin.service.names import as_text, last_part, stem_of, stored_name, suffix_of
from taishin.service.store.projects import NotFoundError, Store
from taishin.service.store.tables import Job
from taishin.settings.loading import parse_settings
from taishin.text_files import decode

LARGEST_SETTINGS = MIB
UNNAMED_FILES = {"linked": (".ifc", ".ifczip"), "schedule": (".csv", ".tsv", ".xlsx", ".stb")}
"""The key of [model] that takes an uploaded file which the settings do not name."""
ANSWERS = {"site": ("zone", "soil"), "building": ("year", "use")}


def take_model(store: Store, kind: str, form: ModelForm) -> Job:
    if isinstance(form, AssessmentForm) and form.example:
        form = _with_the_example(form)
    base = store.job(form.based_on, "assessment") if form.based_on else None
    earlier = Order.model_validate(base.order) if base else Order(kind=kind)
    uploads = _by_stored_name([*filter(None, [form.model]), *form.files, *form.records()])
    model = stored_name(_name(form.model)) if form.model else earlier.model
    if not model:
        raise InputError(
            'No model was sent.\nSend an .ifc, .ifczip or .stb file as the multipart file "model".'
        )
    text, name = _settings_of(form, earlier)
    names = earlier.files | {stored: _name(own) for stored, own in uploads.items()}
    confined(text, name, names)
    needed = wanted_uploads(parse_settings(text, name))
    if not form.model and model in uploads:
        raise _twice(names[model])
    if form.model and model in needed and model in earlier.files and model != earlier.model:
        raise _twice(names[model])
    kept = {stored: own for stored, own in names.items() if stored in (model, *needed, *uploads)}
    order = Order(
        kind=kind,
        language=form.lang,
        model=model,
        files=kept,
        settings=text,
        settings_name=name,
        options=form.options(),
    )
    job = Job(kind=kind, note=as_text(form.note), sources=[base.id] if base else [], order=order.model_dump())
    with store.folder.scratch() as inputs:
        for stored in kept:
            if stored in uploads:
                with (inputs / stored).open("wb") as file:
                    shutil.copyfileobj(uploads[stored].file, file, MIB)
            elif base:
                _share(store.folder.inputs(base) / stored, inputs / stored)
        title = as_text(form.name) or stem_of(kept[model]) or kept[model]
        return store.add_job(job, inputs, form.project or (base.project_id if base else None), title)


def take_comparison(store: Store, form: ComparisonForm) -> Job:
    """It is of the two saved results, each of which holds its building."""
    sides = {"old": store.job(form.old, "assessment"), "new": store.job(form.new, "assessment")}
    if unrated := [side for side, job in sides.items() if job.status != "done"]:
        raise InputError(f"The {unrated[0]} assessment has no result.\nCompare two that are done.")
    stored = {side: stored_name(f"{side}.json") for side in sides}
    tables = tomllib.loads(sides["new"].order["settings"])
    order = Order(
        kind="comparison",
        language=form.lang,
        files={stored[side]: f"number {job.revision}" for side, job in sides.items()},
        settings=tomli_w.dumps({key: own for key, own in tables.items() if key == "compare"}),
        options={**stored, "blame": form.blame, "revisions": [job.revision for job in sides.values()]},
    )
    job = Job(
        kind=order.kind, note=as_text(form.note), sources=[form.old, form.new], order=order.model_dump()
    )
    with store.folder.scratch() as inputs:
        for side, source in sides.items():
            _share(store.output(source, "result.json"), inputs / stored[side])
        return store.add_job(job, inputs, sides["new"].project_id, "")


def _settings_of(form: ModelForm, earlier: Order) -> tuple[str, str]:
    """Their text, with the form's answers and files written into it, and their name."""
    text, name = earlier.settings, earlier.settings_name
    if form.settings:
        name = _name(form.settings)
        if len(data := form.settings.file.read(LARGEST_SETTINGS + 1)) > LARGEST_SETTINGS:
            raise InputError(
                f"{name} is over 1 MiB, which is too large for settings.\nCheck that it is TOML."
            )
        text = decode(data, Path(name), "settings file")
    answers = {
        table: form.model_dump(include=set(keys), exclude_none=True) for table, keys in ANSWERS.items()
    }
    text = changed(text, name, {table: keys for table, keys in answers.items() if keys})
    text = changed(text, name, form.changes or {})
    return changed(text, name, _naming(list(map(_name, form.files)), text, name)), name


def _naming(files: list[str], text: str, name: str) -> Mapping[str, Any]:
    """The changes that make the settings name every one of these files."""
    settings = parse_settings(text, name)
    named, keys = wanted_uploads(settings), dict[str, list[str]]()
    for file in (own for own in files if stored_name(own) not in named):
        if not (key := next((key for key, own in UNNAMED_FILES.items() if suffix_of(file) in own), None)):
            raise InputError(
                f"{file} was uploaded, but it is no model or schedule, and the settings do not name it.\n"
                "Name it in them, or leave it out."
            )
        keys.setdefault(key, list(map(str, getattr(settings.model, key)))).append(last_part(file))
    return {"model": keys} if keys else {}


def _by_stored_name(uploads: list[UploadFile]) -> dict[str, UploadFile]:
    found: dict[str, UploadFile] = {}
    for upload in uploads:
        if found.setdefault(stored_name(_name(upload)), upload) is not upload:
            raise _twice(_name(upload))
    return found


def _twice(name: str) -> InputError:
    return InputError(f"Two files are called {last_part(name)}.\nRename one of them, or send it once.")


def _name(upload: UploadFile) -> str:
    return as_text(upload.filename or "") or "unnamed"


def _share(source: Path, target: Path) -> None:
    """Stored files never change, so two jobs can have one between them."""
    try:
        os.link(source, target)
    except FileNotFoundError:
        raise NotFoundError("The files of that assessment are gone.") from None
    except OSError:
        shutil.copyfile(source, target)


def _with_the_example(form: AssessmentForm) -> AssessmentForm:
    from taishin import examples

    if form.model:
        raise InputError("Both a model and the example were asked for.\nSend one of them.")
    files = examples.example_files(examples.DEMO)
    model, settings = (UploadFile(io.BytesIO(data), filename=name) for name, data in files.items())
    return form.model_copy(update={"model": model, "settings": form.settings or settings})
