"""Where the values of columns and beams come from, and what had to be assumed of them."""

from collections.abc import Iterable, Iterator

from taishin.analysis.assessment import Assumption, Source, Value
from taishin.analysis.building import Beam, Building, Column, Concrete
from taishin.analysis.criteria import Options
from taishin.analysis.design.tendons import tendons_source
from taishin.analysis.idealisation.frame import Frame
from taishin.analysis.rating.findings import guids_of
from taishin.analysis.record import source_of_all
from taishin.analysis.reinforcement import NO_HOOPS
from taishin.analysis.sections.beam import SLAB_BAR_FY, SLAB_BAR_RATIO


def bars_source(member: Column | Beam) -> Source:
    """Or of its tendons, which count in their place."""
    if member.tendons:
        return tendons_source(member.tendons)
    groups = (member.bars,) if isinstance(member, Column) else (member.top, member.bottom)
    sources = [bars.source if bars else "assumed" for bars in groups]
    return source_of_all(sources)


def hoops_source(member: Column | Beam) -> Source:
    if isinstance(member, Beam) and member.in_slab:
        return NO_HOOPS.source
    return member.hoops.source if member.hoops else "assumed"


def has_assumed_members(building: Building) -> bool:
    return any("assumed" in (bars_source(m), hoops_source(m), m.concrete.source) for m in building.members)


def member_assumptions(frame: Frame, designed: Building, options: Options) -> Iterator[Assumption]:
    given = frame.walling.source.members

    def assume(code: str, members: Iterable[int], **values: Value) -> Iterator[Assumption]:
        if listed := list(members):
            values |= {"count": len(listed), "total": len(given)}
            yield Assumption(
                code=code,
                guids=guids_of(piece for i in listed for piece in given[i].identities),
                values=values,
            )

    yield from assume(
        "bars",
        (i for i, m in enumerate(given) if bars_source(m) == "assumed" and not m.tendons),
        year=options.year,
    )
    yield from assume(
        "hoops", (i for i, m in enumerate(given) if hoops_source(m) == "assumed"), year=options.year
    )
    for fc in sorted({member.concrete.fc for member in designed.members}):
        unknown = (i for i, m in enumerate(designed.members) if m.concrete == Concrete(fc))
        yield from assume("concrete", unknown, fc=fc)
    guessed = [
        {
            grade
            for own, grade in (
                (before.fy or before.tendons, after.fy),
                (before.hoop_fy or after.hoops == NO_HOOPS, after.hoop_fy),
            )
            if grade and not own
        }
        for before, after in zip(given, designed.members, strict=True)
    ]
    grades = " / ".join(f"{grade:g}" for grade in sorted(set().union(*guessed)))
    yield from assume("steel", (index for index, own in enumerate(guessed) if own), grades=grades)
    if strips := [i for i, own in enumerate(given) if isinstance(own, Beam) and own.in_slab]:
        yield from assume("flat_slab", strips)
    if any(flange.area for flange in frame.flanges):
        yield Assumption(code="slab_bars", values={"percent": 100 * SLAB_BAR_RATIO, "fy": SLAB_BAR_FY})
    if not designed.isolation:
        yield Assumption(code="fixed_base")
