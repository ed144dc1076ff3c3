"""What `taishin plugin` does."""

from pathlib import Path

from taishin import patching
from taishin.blender import packing
from taishin.cli.layout import list_written
from taishin.cli.terminal import tell
from taishin.output_folder import check_writable, write_all
from taishin.reports.catalogue import Catalogue, Language, catalogue


def blender(folder: Path | None, language: Language) -> None:
    say = catalogue(language)
    _write((folder or Path()) / packing.ZIP_NAME, packing.addon_zip(), say, [say("plugins.blender")])


def ifcpatch(folder: Path | None, language: Language) -> None:
    """With no folder, the recipe goes among IfcPatch's own."""
    say = catalogue(language)
    advice = [say("plugins.recipe_folder", folder=folder.absolute())] if folder else []
    path = (folder or patching.ifcpatch_folder()) / patching.RECIPE.name
    _write(path, patching.RECIPE.read_bytes(), say, [*advice, say("plugins.ifcpatch")])


def _write(path: Path, content: bytes, say: Catalogue, advice: list[str]) -> None:
    check_writable(path.parent, [path.name])
    write_all(path.parent, {path.name: content})
    list_written(path.parent, [path.name], say)
    tell("\n".join(advice))
