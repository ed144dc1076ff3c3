"""The messages of a comparison, made from its codes and values."""

import math
from dataclasses import replace

from taishin.analysis.revisions.record import Change, Comparison, Remark
from taishin.reports import naming
from taishin.reports.catalogue import Catalogue, Language, catalogue, findings_in_words
from taishin.reports.numbers import multiplier
from taishin.reports.shortening import shorten

MOST_DETAILS = 8
MOST_STOREYS = 3
_UNPLACED = ("structure", "storey", "isolation")


def comparison_in_words(comparison: Comparison, language: Language) -> Comparison:
    say = catalogue(language)
    found = findings_in_words((own.finding for own in comparison.new_findings), say)
    return replace(
        comparison,
        reasons=tuple(replace(own, message=_reason(own, say)) for own in comparison.reasons),
        changes=tuple(change_in_words(own, say) for own in comparison.changes),
        new_findings=tuple(
            replace(own, finding=worded) for own, worded in zip(comparison.new_findings, found, strict=True)
        ),
        resolved_findings=findings_in_words(comparison.resolved_findings, say),
        cautions=tuple(_note(own, say) for own in comparison.cautions),
        notes=tuple(_note(own, say) for own in comparison.notes),
    )


def in_structure(message: str, structure: object, say: Catalogue) -> str:
    return say.within(shorten(str(structure or ""), naming.NAME_WIDTH), message)


def element(change: Change, say: Catalogue) -> str:
    is_telling = (
        change.name.casefold() not in catalogue("en")(f"compare.subject.{change.subject}").casefold().split()
    )
    name = shorten(change.name, naming.NAME_WIDTH) if is_telling else ""
    named = naming.with_role(say(f"compare.subject.{change.subject}"), name)
    return in_structure(named, change.structure, say)


def place(change: Change, say: Catalogue) -> str:
    if change.subject in _UNPLACED:
        return ""
    names = [shorten(own, naming.STOREY_WIDTH) for own in change.storeys]
    storey = say("report.comma").join(names)
    if len(names) > MOST_STOREYS:
        storey = say("compare.storeys", count=len(names), low=names[0], high=names[-1])
    if change.subject in ("slab", "weight"):
        return say("compare.over", storey=storey)
    ends = [end for line in change.lines_m for end in line]
    tip = max(ends, key=lambda own: math.dist(own, ends[0]))
    start, end = map(naming.point, sorted((tip, max(ends, key=lambda own: math.dist(own, tip)))))
    if change.subject in ("column", "isolator"):
        return say(f"report.place.{change.subject}", storey=storey, at=naming.point(ends[0]))
    return say(
        "report.place.beam" if "beam" in change.subject else "report.place.wall",
        storey=storey,
        start=start,
        end=end,
    )


def what(change: Change, say: Catalogue) -> str:
    """Of a change that is in words."""
    details = [own.message for own in change.details[:MOST_DETAILS]]
    if len(change.details) > MOST_DETAILS:
        details.append(say("compare.more_details", count=len(change.details) - MOST_DETAILS))
    text = say("compare.semicolon").join(details)
    if change.kind == "changed":
        return text
    done = say(f"compare.done.{change.kind}")
    return say("compare.with_size", done=done, size=text) if text else done


def change_in_words(change: Change, say: Catalogue) -> Change:
    change = replace(change, details=tuple(replace(own, message=_detail(own, say)) for own in change.details))
    where = place(change, say)
    subject = (
        say("compare.placed", element=element(change, say), place=where) if where else element(change, say)
    )
    return replace(change, message=say("compare.change", subject=subject, what=what(change, say)))


def _detail(detail: Remark, say: Catalogue) -> str:
    values: dict[str, object] = dict(detail.values)
    if detail.code == "value":
        values["what"] = say(f"compare.what.{values['what']}")
        for side in ("before", "after"):
            values[side] = say.entries.get(f"compare.value.{values[side] or 'unknown'}", values[side])
    if detail.code == "became":
        values = {side: say(f"compare.subject.{own}").lower() for side, own in values.items()}
    words = say(f"compare.detail.{detail.code}", **values)
    return say("compare.times", detail=words, count=values["count"]) if "count" in values else words


def _reason(reason: Remark, say: Catalogue) -> str:
    values: dict[str, object] = dict(reason.values)
    if "limit" in values:
        values |= {side: multiplier(float(reason.values[side])) for side in ("before", "after")}
        values["limit"] = say(f"compare.multiplier.{values['limit']}")
    if "finding" in values:
        values["finding"] = say(f"finding.{values['finding']}.title")
    return in_structure(say(f"compare.reason.{reason.code}", **values), values.get("structure"), say)


def _note(note: Remark, say: Catalogue) -> Remark:
    values = {
        name: say(f"compare.side.{own}") if name == "side" else own for name, own in note.values.items()
    }
    return replace(note, message=say(f"compare.note.{note.code}", **values))
