"""What `taishin export` does."""

from pathlib import Path

from taishin.analysis.errors import InputError
from taishin.cli.progress import shown_progress
from taishin.cli.terminal import console, plain
from taishin.exporting.workflow import opensees_script
from taishin.output_folder import check_writable, write_all
from taishin.reports.catalogue import Language, catalogue


def opensees(model: Path, settings: Path | None, target: Path, language: Language) -> None:
    say = catalogue(language)
    # This also keeps it off linked models, schedules and spectra, which only the settings name.
    if target.suffix.lower() != ".py":
        raise InputError(
            f"Cannot write {target}: the script is Python, so its name must end in .py.\n"
            f"Name it with -o, as in -o {model.stem}.py"
        )
    check_writable(target.parent, [target.name], inputs=[model, settings])
    with shown_progress(say) as progress:
        script = opensees_script(model, settings, target.name, say, progress)
    write_all(target.parent, {target.name: script.text.encode("utf-8")})
    out = console()
    for heading, lines in (
        ("export.exported", script.contents),
        ("export.approximated", [f"- {own}" for own in script.approximations]),
        ("terminal.written", [str(target), say("export.next")]),
    ):
        out.print(plain(say(heading), "bold"))
        for line in lines:
            out.print(plain(f"  {line}".replace("\n", " ")), soft_wrap=True)
