"""What Taishin makes of public models, with no settings, as a Markdown table.

Run it as `python benchmarks/real_models.py [MODEL...]`. With no arguments it takes every model in
`$TAISHIN_TEST_DATA/models`. The first row's time may include compiling the solver. Of a file with several
structures, the multipliers and the strength ratio are the least of theirs, and the rest is of the worst.
"""

import os
import sys
import textwrap
import time
from collections.abc import Iterable
from pathlib import Path

import taishin
from taishin.analysis.assessment import Assessment
from taishin.reports import naming
from taishin.reports.catalogue import catalogue
from taishin.reports.numbers import multiplier
from taishin.reports.shortening import shorten
from taishin.reports.verdict import multiplier_of

SUFFIXES = (".ifc", ".ifczip", ".stb")
HEADINGS = (
    "model",
    "outcome",
    "storeys",
    "height, m",
    "kN/m²",
    "period, s",
    "damage",
    "safety",
    "strength ratio",
    "what sets safety",
    "seconds",
)
CAUSE_WIDTH = 80
SAY = catalogue("en")


def figures(result: Assessment) -> list[str]:
    building, limit = result.building, result.governing("safety")[1]
    area = sum(storey.floor_area_m2 for storey in building.storeys)
    member, cause = result.holder("safety").governed_by(limit), SAY(f"cause.{limit.cause}")
    return [
        str(naming.storey_count(building.storeys)),
        f"{building.height_m:.1f}",
        f"{building.weight_kn / area:.1f}" if area else "",
        f"{result.periods_s[0]:.2f}",
        *(multiplier_of(result.governing(name)[1], SAY) for name in ("damage", "safety")),
        multiplier(result.rating.strength_ratio),
        f"{SAY.role(member.role)} {shorten(member.name, 30)}".strip() + f": {cause}" if member else cause,
    ]


def row(path: Path) -> list[str]:
    start = time.perf_counter()
    try:
        result = taishin.assess(path)
        cells = ["rated, provisional" if result.rating.provisional else "rated", *figures(result)]
    except taishin.TaishinError as error:
        outcome = "refused" if isinstance(error, taishin.InputError) else "not finished"
        cause = str(error).partition("\n")[0].rpartition(path.name)[2].lstrip(" :")
        cells = [f"{outcome}: {textwrap.shorten(cause, CAUSE_WIDTH, placeholder=' …')}"]
    blanks = [""] * (len(HEADINGS) - len(cells) - 2)
    return [f"`{path.name}`", *cells, *blanks, f"{time.perf_counter() - start:.0f}"]


def show(cells: Iterable[str]) -> None:
    print("|", " | ".join(cell.replace("|", "\\|") for cell in cells), "|", flush=True)


def main() -> None:
    paths = list(map(Path, sys.argv[1:]))
    if not paths:
        folder = Path(os.environ.get("TAISHIN_TEST_DATA", "")) / "models"
        paths = sorted(path for path in folder.glob("*") if path.suffix.lower() in SUFFIXES)
    if not paths:
        sys.exit("Give some models, or set TAISHIN_TEST_DATA to the folder that holds models/.")
    show(HEADINGS)
    show(["---"] * len(HEADINGS))
    for path in paths:
        show(row(path))


if __name__ == "__main__":
    main()
