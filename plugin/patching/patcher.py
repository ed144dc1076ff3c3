"""The recipe: a model in, and the rated model out."""

import logging
import re
import sys
import tempfile
from pathlib import Path
from typing import Any, Literal, cast, get_args

from taishin import workflow
from taishin.analysis.assessment import Assessment
from taishin.analysis.errors import InputError
from taishin.analysis.progress import Progress, silent
from taishin.cli import as_a_command, summary
from taishin.cli.progress import shown_progress
from taishin.ifc_mapping.source import open_source, text_of_open_file
from taishin.ifc_mapping.writing import rated_ifc
from taishin.output_folder import check_writable, write_all
from taishin.reports.catalogue import Language, catalogue
from taishin.reports.shortening import one_line
from taishin.reports.verdict import grade_heading, grade_range

_LEVELS = {"error": logging.ERROR, "warning": logging.WARNING, "info": logging.INFO}
_LONGEST_STEM = 60


class Patcher:
    # IfcPatch passes the arguments one by one only if this has a docstring, and builds its forms from it.
    def __init__(
        self,
        file: Any,
        logger: logging.Logger | None = None,
        settings: str = "",
        language: Literal["en", "ja"] = "en",
        folder: str = "",
    ) -> None:
        """Rate a reinforced-concrete building for earthquakes

        The output is a copy of the model with the property sets Taishin_Rating, Taishin_Storey and
        Taishin_Member. It is a screening, and does not replace a licensed engineer's calculation.

        :param settings: A TOML settings file. Leave it empty for none.
        :filter_glob settings: *.toml
        :param language: Of the summary, the log and the report.
        :param folder: Where to write the report and the other outputs as well. Leave it empty for none.
        """
        self.file, self.logger = file, logger or logging.getLogger("IFCPatch")
        self._settings, self._language, self._folder = settings, language, folder

    def patch(self) -> None:
        """On IfcPatch's command line, it speaks and exits as `taishin assess` does. Elsewhere it raises."""
        if (path := _named_on_command_line(self.file)) is None:
            with tempfile.TemporaryDirectory() as scratch:
                self._rate(self._saved(Path(scratch)), silent)
            return
        with as_a_command(str(path), "ja" if str(self._language).lower() == "ja" else "en"):
            say = catalogue(self._checked_language())
            with shown_progress(say) as progress:
                assessment = self._rate(path, progress)
            summary.show(assessment, say)

    def _rate(self, path: Path, progress: Progress) -> Assessment:
        language, folder = self._checked_language(), Path(self._folder) if self._folder else None
        if folder:
            check_writable(folder, workflow.output_names(path), inputs=[path])
        rated = workflow.rate_model(path, self._settings or None, language, progress)
        name = f"{path.stem}.rated.ifc"
        if folder:
            outputs = workflow.outputs(path, rated, progress)
            write_all(folder, outputs)
        else:
            outputs = {name: rated_ifc(rated.source.file, rated.assessment)}
        with tempfile.TemporaryDirectory() as scratch:
            (copy := Path(scratch, name)).write_bytes(outputs[name])
            self.file_patched = open_source(copy).file
        self._log(rated.assessment, language)
        return rated.assessment

    def _checked_language(self) -> Language:
        language = str(self._language or "en").lower()
        if language not in get_args(Language):
            raise InputError(
                f'TaishinRate has no language "{self._language}".\n'
                "Its arguments are SETTINGS, LANGUAGE (en or ja) and FOLDER, in that order."
            )
        return cast("Language", language)

    def _saved(self, folder: Path) -> Path:
        """The model as it is in memory, under the name in its header, which messages then use."""
        if self.file is None:
            raise InputError(
                'TaishinRate was given no model.\nPass ifcopenshell.open(path) as "file" to ifcpatch.execute.'
            )
        given = re.split(r"[\\/]", one_line(self.file.header.file_name.name or ""))[-1]
        stem = re.sub(r'\.ifc(zip)?$|[<>:"|?*]', "", given, flags=re.IGNORECASE)[:_LONGEST_STEM].strip(". ")
        path = folder / f"{stem or 'model'}.ifc"
        path.write_text(text_of_open_file(self.file, path.name), encoding="utf-8")
        return path

    def _log(self, assessment: Assessment, language: Language) -> None:
        say, rating = catalogue(language), assessment.rating
        self.logger.info("%s", grade_heading(rating, say))
        if rating.range:
            self.logger.info("%s", one_line(grade_range(rating, say)))
        for finding in assessment.findings:
            self.logger.log(_LEVELS[finding.severity], "%s", one_line(finding.message))


def _named_on_command_line(file: object) -> Path | None:
    """The path that `python -m ifcpatch` opened this model from, which it does not pass to a recipe.

    Its parser drops the broken records of a damaged file without a word, so only the file itself shows them.
    """
    main = sys.modules.get("__main__")
    if getattr(getattr(main, "__spec__", None), "name", None) != "ifcpatch.__main__":
        return None
    given = getattr(main, "args", None)
    return Path(given["input"]) if isinstance(given, dict) and given.get("file") is file else None
