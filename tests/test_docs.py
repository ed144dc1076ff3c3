"""What the docs point to is there, and each formula is in the method reference."""

import ast
import pkgutil
import re
from functools import cache
from pathlib import Path
from urllib.parse import unquote

import pytest

ROOT = Path(__file__).parents[1]
PAGES = sorted([*ROOT.glob("README*.md"), *ROOT.glob("docs/*.md")])
SOURCE_FOLDERS = ("analysis", "ifc_mapping", "reports", "plugin", "benchmarks", "examples", "tests")
FORMULA_MODULES = (
    "braces/*.py",
    "code/*.py",
    "materials/*.py",
    "members/*.py",
    "motions/spectra.py",
    "rating/capacity.py",
    "rating/punching.py",
    "walls/cracks.py",
    "walls/leakage.py",
    "walls/strength.py",
    "walls/struts.py",
)
NO_FORMULAS = {
    "braces/clamps.py": {"find_clamps"},
    "braces/skeleton.py": {"Side"},
    "code/storey_shear.py": {"sum_from_top", "floor_forces"},
    "materials/concrete.py": {"strain_at"},
    "materials/springs.py": {"Spring", "backbone_force", "commit_spring", "spring_records"},
    "members/jackets.py": {"girth", "plate_weight", "jacket_weight", "jacketed_strength"},
    "members/rotations.py": {"Trilinear"},
    "members/skeleton.py": {"BeamSkeleton"},
    "members/strength.py": {"ShearSection.of"},
    "walls/leakage.py": {"LeakFit"},
    "walls/strength.py": {"ShearWall.bare", "ShearWall.peak"},
}
"""Names in those modules that only keep books, or put the formulas beside them together."""
NOT_FORMULA_MODULES = {
    "materials/grades.py",
    "materials/notation.py",
    "members/batch.py",
    "members/element.py",
    "members/line.py",
    "members/matrices.py",
}

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


@cache
def prose(page):
    return re.sub(r"^```.*?^```", "", page.read_text(encoding="utf-8"), flags=re.DOTALL | re.MULTILINE)


def links(page):
    """The text, the file and the anchor of each relative link."""
    for text, target in re.findall(r"\[((?:`[^`]*`|[^][`])*)\]\(([^)\s]+)\)", prose(page)):
        if not re.match(r"[a-z]+:", target):
            path, _, anchor = unquote(target).partition("#")
            yield text, (page.parent / path).resolve() if path else page, anchor


def linked_names(page):
    """Those of links like [`name`](file.py)."""
    for text, path, _ in links(page):
        if path.suffix == ".py" and (name := re.fullmatch(r"`([\w.]+)(?<!\.py)`", text)):
            yield path, name[1]


def anchors(page):
    """As GitHub makes them."""
    headings = re.findall(r"^#+ (.+)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", own.lower()).replace(" ", "-") for own in headings}


@cache
def definitions(path):
    """The module's constants, functions, classes and their methods, each with whether it is a function."""

    def within(body, prefix):
        for node in body:
            if isinstance(node, ast.FunctionDef | ast.ClassDef):
                yield prefix + node.name, isinstance(node, ast.FunctionDef)
            if isinstance(node, ast.ClassDef):
                yield from within(node.body, f"{node.name}.")
            elif isinstance(node, ast.Assign | ast.AnnAssign):
                names = (own for own in ast.walk(node) if isinstance(own, ast.Name))
                yield from ((prefix + own.id, False) for own in names if isinstance(own.ctx, ast.Store))

    return dict(within(ast.parse(path.read_text(encoding="utf-8")).body, ""))


@each_page
def test_links_lead_to_a_file_and_a_heading(page):
    broken = [
        f"{path.name}#{anchor}"
        for _, path, anchor in links(page)
        if not path.exists() or (anchor and path.suffix == ".md" and anchor not in anchors(path))
    ]
    assert not broken


@each_page
def test_a_name_is_defined_in_the_file_that_it_links_to(page):
    assert not [name for path, name in linked_names(page) if name not in definitions(path)]


@each_page
def test_source_files_that_are_named_exist(page):
    sources = [path.as_posix() for folder in SOURCE_FOLDERS for path in (ROOT / folder).rglob("*.py")]
    text = page.read_text(encoding="utf-8")
    named = re.findall(r"`([\w/]+\.py)`", prose(page))
    named += re.findall(rf"\b(?:{'|'.join(SOURCE_FOLDERS)})/[\w/]+\.py\b", text)
    assert not [name for name in named if not any(own.endswith(f"/{name}") for own in sources)]


@each_page
def test_dotted_names_can_be_imported(page):
    for name in re.findall(r"`(taishin(?:\.\w+)+)[`(]", prose(page)):
        if not name.endswith((".toml", ".json", ".zip", ".ids", ".sqlite3")):
            pkgutil.resolve_name(name)


def test_each_formula_has_a_row():
    """A link to a class stands for its methods."""
    listed = {own for page in PAGES for own in linked_names(page)}
    missing = []
    for pattern in FORMULA_MODULES:
        paths = list((ROOT / "analysis").resolve().glob(pattern))
        assert paths, pattern
        for path in paths:
            module = f"{path.parent.name}/{path.name}"
            known = {name for own, name in listed if own == path} | NO_FORMULAS.get(module, set())
            missing += [
                f"{module}: {name}"
                for name, is_function in definitions(path).items()
                if is_function
                and module not in NOT_FORMULA_MODULES
                and not re.search(r"\b_", name)
                and not known & {name, name.partition(".")[0]}
            ]
    assert not missing
