import ifc_kit as kit
import pytest
from reading_kit import read_building

from taishin.analysis.errors import InputError
from taishin.analysis.idealisation.frame import Frame
from taishin.reports.catalogue import catalogue


class Reading:
    """A building that was read, with short ways to ask about it."""

    def __init__(self, building):
        self.building = building
        self.findings = {finding.code: finding for finding in building.provenance.findings}
        self.assumptions = {item.code: item for item in building.provenance.assumptions}
        self.heights = [storey.height for storey in building.storeys]
        self.counts = len(building.columns), len(building.beams), len(building.secondary_beams)
        self.lumps_kn = sum(weight.force for weight in building.weights) / 1000
        self._put_into_words()

    def fates(self, name):
        """The role and the reason of each element of this name."""
        return sorted((e.role, e.reason_code) for e in self.building.provenance.elements if e.name == name)

    def floor_weights_kn(self):
        return list(Frame.of(self.building).storeys.weights / 1000)

    def _put_into_words(self):
        """Raises if anything that the reader said has no entry, or lacks a value that its entry needs."""
        provenance = self.building.provenance
        for say in map(catalogue, ("en", "ja")):
            for finding in provenance.findings:
                say(f"finding.{finding.code}.message", **finding.values)
            for assumption in provenance.assumptions:
                say(f"assumption.{assumption.code}", **assumption.values)
            for reason in {element.reason_code for element in provenance.elements} - {None}:
                say(f"reason.{reason}")


@pytest.fixture
def read(tmp_path):
    """Reads a list of the kit's elements, written with these options, or a file that the kit built."""

    def run(model, length_unit=None, concrete_materials=(), **options):
        file = kit.build(model, **options) if isinstance(model, list) else model
        path = tmp_path / "model.ifc"
        path.write_text(file.to_string(), encoding="ascii")
        materials = tuple((glob, "concrete") for glob in concrete_materials)
        return Reading(read_building(path, length_unit=length_unit, materials=materials))

    return run


@pytest.fixture
def refusal(read):
    """The cause for which a model is refused. It must name the file, and be followed by a way out."""

    def run(model, **options):
        with pytest.raises(InputError) as caught:
            read(model, **options)
        cause, advice = str(caught.value).splitlines()
        assert cause.startswith("model.ifc ") and advice
        return cause

    return run
