"""From a retrofit to the bytes of its report."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from taishin.analysis.retrofit.record import Plan, Retrofit
from taishin.reports.catalogue import Catalogue, Language
from taishin.reports.figures.building import building_picture
from taishin.reports.numbers import fixed, whole
from taishin.reports.pdf import front
from taishin.reports.pdf.blocks import Block, Bullets, Cell, Panel, Paragraph, Row, Section, Subheading, Table
from taishin.reports.pdf.findings import assumptions_section, findings_section
from taishin.reports.pdf.measures import measures_section
from taishin.reports.pdf.typesetting import typeset
from taishin.reports.retrofit import phrases
from taishin.reports.retrofit.words import retrofit_catalogue, retrofit_in_words, structure_of
from taishin.reports.retrofit.works import (
    effect_section,
    foundations_section,
    layout_section,
    lowest_storey,
    plans_of,
)
from taishin.reports.shortening import STRUCTURE_WIDTH, shorten

_PRICED = (
    ("wall_bays", "wall_each", 0),
    ("concrete_m3", "wall_m3", 1),
    ("wall_bars_t", None, 2),
    ("braced_bays", "brace_each", 0),
    ("brace_steel_t", "brace_t", 2),
    ("clamp_bars", "clamp_bar", 0),
    ("slit_m", "slit_m", 1),
    ("jackets", None, 0),
    ("jacket_steel_t", "jacket_t", 2),
)
"""Each quantity, its unit cost, and the decimals that it is given to."""
_METHOD = ("paper", "practice", "own", "search")


@dataclass(frozen=True)
class FirstPage:
    kicker: str
    title: str
    facts: str
    tone: str
    grades: str
    label: str
    status: str
    headline: str
    remarks: Sequence[str]
    table: Table
    picture: Panel
    layout: Sequence[Block]
    findings: front.Digest
    cautions: Sequence[front.Item]


def render_retrofit(retrofit: Retrofit, language: Language = "en") -> bytes:
    """The report in this language. The same retrofit always gives the same bytes."""
    retrofit, say = retrofit_in_words(retrofit, language), retrofit_catalogue(language)
    return typeset(
        "retrofit.typ", _first_page(retrofit, say), _sections(retrofit, say), retrofit.taishin_version, say
    )


def _first_page(retrofit: Retrofit, say: Catalogue) -> FirstPage:
    before, after, plan = retrofit.before, phrases.after(retrofit), retrofit.chosen
    header, rows = phrases.comparison(retrofit, say)
    shown = say("retrofit.picture", name=plan.name) if plan else say("retrofit.before")
    return FirstPage(
        kicker=say("retrofit.title"),
        title=front.title_of(before, say),
        facts=front.facts_of(before, say),
        tone=phrases.tone(retrofit),
        grades=f"{before.rating.grade} → {after.rating.grade}" if plan else str(before.rating.grade),
        label=say("retrofit.row.grade"),
        status=say("retrofit.provisional") if after.rating.provisional else "",
        headline=phrases.headline(retrofit, say),
        remarks=[shorten(own, 420) for own in phrases.remarks(retrofit, say)][:8],
        table=Table(header, "L" + "R" * (len(header) - 1), rows),
        picture=Panel(shown, building_picture(after, say)),
        layout=[
            lowest_storey(own, structure_of(after, own), say)
            for own in (plan.works if plan else ())
            if own.measures
        ][:1],
        findings=replace(front.findings_digest(after.findings, say), title=say("retrofit.terminal.left")),
        cautions=[
            front.Item(say("retrofit.caution_title"), say("retrofit.caution")),
            front.cautions(after, say)[1],
        ],
    )


def _sections(retrofit: Retrofit, say: Catalogue) -> Iterator[Section]:
    if (plan := retrofit.chosen) and any(own.measures for own in plan.works):
        for works in (own for own in plan.works if own.measures):
            before, after = structure_of(retrofit.before, works), structure_of(plan.assessment, works)
            for section in (
                layout_section(works, after, say),
                effect_section(works, before, after, say),
                measures_section(after, say),
                foundations_section(works, before, after, say),
            ):
                if section:
                    named = say.within(shorten(works.name, STRUCTURE_WIDTH), section.title)
                    yield replace(section, title=named) if len(plan.works) > 1 else section
        yield Section("quantities", say("retrofit.quantities.title"), list(_quantities(retrofit, plan, say)))
    for other in (own for own in retrofit.plans if own is not plan):
        yield _other_plan(retrofit, other, say)
    yield replace(findings_section(phrases.after(retrofit), say), title=say("retrofit.terminal.left"))
    yield assumptions_section(phrases.after(retrofit), say)
    yield _method(retrofit, say)


def _quantities(retrofit: Retrofit, plan: Plan, say: Catalogue) -> Iterator[Block]:
    rows: list[Row] = []
    for name, unit, places in _PRICED:
        if amount := getattr(plan.quantities, name):
            rate = whole(getattr(retrofit.costs, unit)) if unit else "–"
            rows.append([say(f"retrofit.quantities.{name}"), fixed(amount, places), rate])
    rows.append([Cell(say("retrofit.quantities.total")), "", phrases.money(plan.cost, retrofit)])
    yield Paragraph(say("retrofit.quantities.intro"))
    yield Table(say("retrofit.quantities.header", currency=retrofit.costs.currency).split("|"), "Lrr", rows)


def _other_plan(retrofit: Retrofit, plan: Plan, say: Catalogue) -> Section:
    words = say(
        "retrofit.contents",
        plan=plan.name,
        measures=phrases.contents(plan, say),
        cost=phrases.money(plan.cost, retrofit),
    )
    blocks: list[Block] = [
        Paragraph(f"{words}{say('report.space')}{say('retrofit.other.intro', name=plan.name)}")
    ]
    blocks += [plans_of(own, structure_of(plan.assessment, own), say) for own in plan.works if own.measures]
    return Section(f"plan-{plan.name}", say("retrofit.other.title", name=plan.name), blocks)


def _method(retrofit: Retrofit, say: Catalogue) -> Section:
    blocks: list[Block] = [Paragraph(say("retrofit.method.intro"))]
    for part in _METHOD:
        prefix = f"retrofit.method.{part}."
        points = [
            say(key, count=retrofit.screened) for key in say.entries if key.startswith(f"{prefix}points.")
        ]
        blocks += [Subheading(say(f"{prefix}title")), Bullets(points)]
    return Section("method", say("report.method.title"), blocks)
