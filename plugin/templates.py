"""The files that tell other tools what Taishin reads and writes: IDS, and property set templates."""

from collections.abc import Mapping
from pathlib import Path

from taishin.analysis.errors import InputError
from taishin.analysis.rating.capacity import GRADE_STEPS
from taishin.ifc_mapping.writing.ids import grade_ids, model_ids
from taishin.ifc_mapping.writing.templates import templates_ifc
from taishin.output_folder import first_edited
from taishin.reports.catalogue import Catalogue


def template_files(say: Catalogue) -> dict[str, bytes]:
    return {
        "taishin-model.ids": model_ids(say),
        **{f"taishin-grade-{grade}.ids": grade_ids(grade, say) for grade in range(1, len(GRADE_STEPS) + 1)},
        "taishin-psets-ifc4.ifc": templates_ifc(say),
        "taishin-psets-ifc4x3.ifc": templates_ifc(say, "IFC4X3_ADD2"),
    }


def check_not_edited(folder: Path, files: Mapping[str, bytes]) -> None:
    """Projects adapt an IDS file to their needs."""
    if path := first_edited(folder, files):
        raise InputError(
            f"{path} differs from the one that would be written, so it may hold your edits. "
            "Nothing was written.\nMove it away, or choose another folder with -o."
        )
