"""What the settings tell the reader of a model."""

from collections.abc import Collection, Sequence
from functools import partial

from taishin.analysis.assessment import Finding
from taishin.analysis.building import Identity
from taishin.ifc_mapping.options import GivenSubstance, Override, ReadOptions
from taishin.settings.matching import matching
from taishin.settings.remarks import unmatched
from taishin.settings.rules import Rule, rules_of
from taishin.settings.tables import Settings
from taishin.settings.walls import says_concrete


def read_options(settings: Settings, schedule: Sequence[Rule], findings: list[Finding]) -> ReadOptions:
    """As the model is read, entries that match nothing in it are added to `findings`."""
    model = settings.model
    materials: list[tuple[str, GivenSubstance]] = [(glob, "concrete") for glob in settings.concrete.materials]
    return ReadOptions(
        length_unit=model.length_unit,
        materials=(*materials, *((entry.match, entry.substance) for entry in settings.materials)),
        is_concrete_wall=partial(says_concrete, [*schedule, *rules_of(settings, "")]),
        overrides=partial(_overrides, settings, findings),
        base=model.base_storey if model.base_level_m is None else 1000 * model.base_level_m,
        is_isolated=settings.isolation.enabled if settings.isolation else bool(settings.isolators) or None,
        floor_loads=settings.as_floor_loads(),
    )


def _overrides(
    settings: Settings, findings: list[Finding], elements: Collection[Identity]
) -> dict[Identity, Override]:
    found: dict[Identity, Override] = {}
    for entry in settings.elements:
        if not (matches := matching(entry.match, elements)):
            findings.append(unmatched("elements", entry.match))
        for identity in matches:
            known = found.get(identity, Override())
            found[identity] = Override(entry.role or known.role, entry.material or known.substance)
    for number, slabs in enumerate(settings.slabs):
        for identity in matching(slabs.match, elements) if slabs.match != "*" else ():
            known = found.get(identity, Override())
            found[identity] = known._replace(group=(*known.group, number))
    return found
