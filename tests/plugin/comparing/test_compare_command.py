import json
from dataclasses import replace
from pathlib import Path
from zipfile import ZipFile

import ifc_kit as kit
import jsonschema
import pytest
from defusedxml import ElementTree
from hypothesis import example, given
from hypothesis import strategies as st
from markdown_it import MarkdownIt
from pypdf import PdfReader
from revision_kit import edited, walled

import taishin
from taishin.analysis import Identity
from taishin.comparing.stored import comparison_schema
from taishin.ifc_mapping.writing import building_ifc
from taishin.reports.comparison.markdown import as_text
from taishin.reports.shortening import one_line
from taishin.result import result_json

PUBLISHED = json.loads((Path(__file__).parents[3] / "docs" / "comparison.schema.json").read_bytes())
OUT = Path("taishin-comparison")
MARKUP = "*a* [b](c) <i>`d`| @e :x: $f$ &lt; ]]> #panic()\\"
MARKDOWN = MarkdownIt().enable(["table", "strikethrough"])


def test_the_published_schema_is_current():
    assert comparison_schema() == PUBLISHED, (
        "Run: python -m taishin.comparing.stored docs/comparison.schema.json"
    )


def house(cut):
    def size(x, y):
        return (700, 450) if (x, y) == (0, 0) else (500, 500)

    return [
        *kit.frame([0, 6000, 10500], [0, 5000], [0, 4000, 7200], cut, size, (350, 650)),
        kit.wall((0, 5000), (6000, 5000), 0, 7200, 180, [(1500, 900, 1800, 1200)]),
        kit.wall((10500, 0), (10500, 5000), 4000, 7200, 150, [(1000, 900, 900, 1200)], material="Brick"),
    ]


@pytest.fixture(scope="module")
def rated_house(tmp_path_factory):
    folder = tmp_path_factory.mktemp("house")
    (folder / "result.json").write_bytes(
        result_json(taishin.assess(kit.write(folder / "a.ifc", house("faces"))))
    )
    return folder / "result.json"


@pytest.mark.parametrize(
    ("cut", "export"),
    [
        (
            "whole",
            {"unit": "ft", "schema": "IFC2X3", "form": "brep", "turn": 27.3, "origin": (5e8, 4e9, 87650)},
        ),
        ("centres", {"unit": "m", "schema": "IFC4X3", "form": "tessellation", "turn": 120}),
    ],
)
def test_a_re_export_is_the_same_with_no_changes(command, rated_house, cut, export):
    new = kit.write(Path("new.ifc"), house(cut), shuffle=7, **export)
    assert any(own.severity == "error" for own in taishin.load_result(rated_house).findings)
    assert command("compare", rated_house, new).exit_code == 0
    found = taishin.load_comparison(OUT / "comparison.json")
    assert (found.verdict, found.changes, found.cautions) == ("same", (), ())
    assert [own for own in found.new_findings if own.finding.severity == "error"] == []
    assert all(abs(own.change or 0) < 0.02 for own in (*found.multipliers, *found.directions))
    assert ElementTree.parse(OUT / "junit.xml").getroot().get("failures") == "0"
    assert len(PdfReader(OUT / "comparison.pdf").pages) == 1


def test_deleting_the_ground_storey_walls_is_worse_in_every_output(command, revisions):
    from bcf.v2.bcfxml import BcfXml

    done = command("compare", revisions / "old.ifc", revisions / "new.ifc", "-c", revisions / "quick.toml")
    assert done.exit_code == 1 and "The new revision is worse" in done.stdout
    document = json.loads((OUT / "comparison.json").read_bytes())
    jsonschema.validate(document, PUBLISHED)
    assert document["verdict"] == "worse"
    assert [(own["kind"], own["subject"], len(own["guid"])) for own in document["changes"]] == [
        ("removed", "wall", 22)
    ] * 8
    blamed = {document["changes"][i]["name"] for own in document["blame"]["ranking"] for i in own["changes"]}
    assert blamed >= {"W1", "E1"}  # The shear walls.
    failed = [
        own.get("name")
        for own in ElementTree.parse(OUT / "junit.xml").iter("testcase")
        if own.find("failure") is not None
    ]
    assert {"Damage limit", "No new errors"} <= set(failed)
    for text in (
        (OUT / "comparison.md").read_text("utf-8"),
        PdfReader(OUT / "comparison.pdf").pages[0].extract_text(),
    ):
        assert "Soft storey" in text and "Concrete wall E1" in text
    with BcfXml.load(OUT / "findings.bcf") as issues:
        titles = [own.topic.title for own in issues.topics.values()]
    assert any(own.startswith("To blame: Concrete wall") for own in titles)
    assert any(own.startswith("Soft storey") for own in titles)
    back = taishin.compare(OUT / "new.result.json", revisions / "old.ifc", revisions / "quick.toml")
    assert back.verdict == "better" and "soft_storey" in [own.code for own in back.resolved_findings]


@pytest.mark.parametrize("language", ["en", "ja"])
def test_markup_in_a_name_stays_text_in_every_output(command, revisions, language):
    old = replace(edited(walled(2), "E1", identity=Identity(name=MARKUP)), name=MARKUP)
    Path("_old_.ifc").write_bytes(building_ifc(old))
    Path("new.ifc").write_bytes(building_ifc(edited(old, MARKUP)))
    done = command("compare", "_old_.ifc", "new.ifc", "-c", revisions / "quick.toml", "--lang", language)
    assert done.exit_code == 1 and MARKUP in done.stdout
    inline = [
        own
        for block in MARKDOWN.parse((OUT / "comparison.md").read_text("utf-8"))
        for own in block.children or ()
    ]
    texts = [own.content.replace("\N{WORD JOINER}", "") for own in inline if own.type == "text"]
    assert sum(MARKUP in own for own in texts) == 2 and "_old_.ifc → new.ifc" in texts
    assert not {own.type for own in inline} & {"link_open", "em_open", "code_inline"}
    assert MARKUP in ElementTree.parse(OUT / "junit.xml").find(".//failure").text
    assert MARKUP in PdfReader(OUT / "comparison.pdf").pages[0].extract_text()
    with ZipFile(OUT / "findings.bcf") as archive:
        topics = [
            ElementTree.fromstring(archive.read(own)) for own in archive.namelist() if own.endswith(".bcf")
        ]
    assert any(MARKUP in own.find("Topic/Title").text for own in topics)


@given(st.text("ab1 .)-+=>#*_`~|[]()<!&;\\:@/\n", min_size=1, max_size=12))
@example("1. a")
@example("www.a.test @b #1 :x: http://c")
def test_any_text_is_one_plain_paragraph_of_markdown(text):
    blocks = MARKDOWN.parse(escaped := as_text(text))
    assert [own.type for own in blocks] in ([], ["paragraph_open", "inline", "paragraph_close"])
    parts = [own for block in blocks for own in block.children or ()]
    assert {own.type for own in parts} <= {"text"}
    assert "".join(own.content for own in parts).replace("\N{WORD JOINER}", "") == one_line(text).strip()
    assert not any(own in escaped for own in ("@b", "#1", ":x:", "://", "www."))


def test_a_column_that_is_now_timber_is_said_to_be_there_still_and_is_to_blame(tmp_path):
    elements = kit.frame([0, 6000, 12000, 18000], [0, 5000, 10000], [0, 3500, 7000])
    column = elements[17]
    column.guid = "0" * 22
    old = kit.write(tmp_path / "old.ifc", elements)
    column.material = "Glulam GL24h"
    new = kit.write(tmp_path / "new.ifc", elements)
    found = taishin.compare(old, new, taishin.Settings(analysis={"directions": [0], "rank_unknowns": False}))
    (change,) = (own for own in found.changes if own.subject == "column")
    assert (change.guid, change.kind, found.verdict) == (column.guid, "removed", "worse")
    assert "still in the model" in change.message
    assert found.changes.index(change) in found.blame.ranking[0].changes


def test_a_building_that_is_parted_in_two_lists_only_the_link_that_went(tmp_path):
    wings = [own for x in (0, 12000) for own in kit.frame([x, x + 6000], [0, 5000], [0, 3500])]
    link = [
        *(kit.beam((6300, y), (11700, y), 3500) for y in (0, 5000)),
        kit.slab((6000, 12000, 0, 5000), 3500),
    ]
    whole, parted = (
        kit.write(tmp_path / "a.ifc", wings + link),
        kit.write(tmp_path / "b.ifc", wings, shuffle=1),
    )
    settings = taishin.Settings(analysis={"directions": [0], "rank_unknowns": False})
    for old, new, gone, come in ((whole, parted, "removed", "added"), (parted, whole, "added", "removed")):
        found = taishin.compare(old, new, settings)
        listed = sorted((own.subject, own.kind) for own in found.changes if own.subject != "slab")
        assert listed == [("beam", gone), ("beam", gone), ("structure", come)]
        assert "structures" in [own.code for own in found.notes]


def test_a_new_revision_that_is_refused_is_never_a_pass(command, rated_house):
    steel = kit.write(Path("steel.ifc"), kit.frame([0, 6000], [0, 5000], [0, 4000], material="Glulam GL24h"))
    done = command("compare", rated_house, steel)
    assert done.exit_code == 2 and "The new revision, steel.ifc, was refused" in done.stderr
    assert "Glulam" in done.stderr and not OUT.exists()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (None, "does not exist"),
        (lambda document: {"verdict": "same"}, "not a Taishin result"),
        (lambda document: document | {"snapshot": document["snapshot"][:100]}, "damaged"),
        (lambda document: document | {"snapshot": "", "basis": document["basis"] | {"zone": 0.8}}, "(zone)"),
    ],
)
def test_an_old_result_that_cannot_serve_is_refused_with_the_cause(command, rated_house, content, cause):
    if content:
        Path("old.json").write_text(
            json.dumps(content(json.loads(rated_house.read_bytes()))), encoding="utf-8"
        )
    done = command("compare", "old.json", rated_house)
    assert done.exit_code == 2 and "The old revision, old.json" in done.stderr and cause in done.stderr


def test_settings_that_were_forgotten_are_pointed_out(shed):
    found = taishin.compare(taishin.assess(shed, shed.with_suffix(".toml")), shed, blame=False)
    assert [own.values for own in found.cautions] == [{"tables": "beams, columns, concrete"}]
    assert "bars changed from 12-D25 to not given" in found.changes[0].message


def test_the_two_bonsai_revisions_differ_as_their_pictures_do(shared_data):
    """Model-labelled, from `taishin inspect`: the same 18 columns, and new beams round the courtyard."""
    old, new = (shared_data / "models" / f"frame2_ifc4x3_bonsai_rev{own}.ifc" for own in "AB")
    found = taishin.compare(old, new, taishin.Settings(analysis={"rank_unknowns": False}), blame=False)
    assert {own.kind for own in found.changes if own.subject == "column"} <= {"changed"}
    added = {
        tuple(
            round(value) for pick in (min, max) for value in pick(end for line in own.lines_m for end in line)
        )
        for own in found.changes
        if (own.kind, own.subject) == ("added", "beam")
    }
    assert added == {(5, 10, 15, 10), (10, 10, 10, 13), (10, 13, 10, 19)}
    assert "Storey GF: height (mm) changed from 3,600 to 3,400" in [own.message for own in found.changes]


def test_an_st_bridge_file_is_the_same_as_itself(shared_data):
    model = shared_data / "models" / "rc2_frame_ss7_v201.stb"
    found = taishin.compare(
        model, model, taishin.Settings(analysis={"directions": [0], "rank_unknowns": False})
    )
    assert (found.verdict, found.changes, found.new_findings) == ("same", (), ())
    assert found.new.rating == found.old.rating


def test_forgetting_heavy_loads_does_not_pass_for_an_improvement(shed):
    saved = taishin.assess(shed, taishin.Settings(loads={"finishes_kpa": 8}))
    forgotten, meant = (taishin.compare(saved, shed, own, blame=False) for own in (None, taishin.Settings()))
    assert (forgotten.verdict, meant.verdict) == ("worse", "better")
    assert forgotten.new_findings[0].finding.code == "settings_missing"
    assert "settings" in forgotten.reasons[0].message


def test_forgotten_settings_that_changed_nothing_fail_nothing(shed):
    saved = taishin.assess(shed, taishin.Settings(loads={"finishes_kpa": 1.5}))
    found = taishin.compare(saved, shed, blame=False)
    assert saved.settings_digests and (found.verdict, found.changes) == ("same", ())
