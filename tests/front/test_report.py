import re
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
from designed_examples import designed_example
from printed_formulas import wrong_steps
from pypdf import PdfReader
from small_job import SLENDER, SOUND, designed

from tulangan.detailing.examples.catalog import EXAMPLES
from tulangan.detailing.model.check import Check, Rule, Step
from tulangan.detailing.model.text import Text
from tulangan.detailing.outcomes import failures
from tulangan.detailing.settings.glossary import defaults_used
from tulangan.drawings.report.build import compose, write_report
from tulangan.drawings.report.document import Document
from tulangan.drawings.report.formulas import comparison, step_line, symbol
from tulangan.drawings.report.members.types import MemberType, worked_in_full
from tulangan.drawings.report.plot import Graph, Series, plot

RULE = Rule("test", "1.1", Text("", ""), "kN", confirmed=True)
NAME = "#pagebreak() *a* $x$ <b> @c \\ // ]"


def pages(result, path):
    write_report(result, path)
    return [squashed(page.extract_text()) for page in PdfReader(path).pages]


def squashed(text):
    return re.sub(r"[\s\u200b]", "", text)


def flat(cell):
    if isinstance(cell, dict):
        return flat(cell["text"])
    return cell if isinstance(cell, str) else "".join(map(flat, cell))


def test_page_one_of_a_failing_report_says_what_fails_and_every_page_is_stamped(tmp_path):
    result = designed(SLENDER)
    found = pages(result, tmp_path / "report.pdf")
    assert "FAIL:notforconstruction" in found[0] and "licensedengineer" in found[0]
    assert all("NOTFORCONSTRUCTION" in page for page in found)
    assert squashed(failures(result)[0].check.remedy.en) in found[0]
    assert all(squashed(f.check.rule.title.en) in found[0] + found[1] for f in failures(result))
    whole = "".join(found)
    assert all(default.key in whole for default in defaults_used(result.settings))
    assert all(squashed(item.what.en) in whole for item in result.unchecked)
    marks = {design.mark for design in (*result.design.spans, *result.design.lifts)}
    assert all(f"Type{mark}" in whole or f"{mark}:" in whole for mark in marks)


def test_the_report_is_indonesian_keeps_names_as_text_and_embeds_its_fonts(tmp_path):
    sound = designed(SOUND)
    project = sound.settings.project.model_copy(update={"language": "id", "name": NAME})
    result = replace(sound, settings=sound.settings.model_copy(update={"project": project}))
    found = pages(result, tmp_path / "report.pdf")
    assert "MEMENUHIsemua" in found[0] and squashed(NAME) in found[0]
    # Ss 0.9 on class SD: Fa = 1.14, so SDS = 0.684.
    assert "0,684g" in "".join(found)
    for font in PdfReader(tmp_path / "report.pdf").pages[0]["/Resources"]["/Font"].values():
        descriptor = font.get_object()["/DescendantFonts"][0].get_object()["/FontDescriptor"]
        assert any(key.startswith("/FontFile") for key in descriptor)


def type_verdicts(result):
    """Each mark in the lists of types, with the last cell of its row."""
    tables = (b for b in compose(result).blocks if b.get("heads", [])[:2] == ["Type", "No."])
    return {flat(row[0]): flat(row[-1]) for table in tables for row in table["rows"]}


def test_a_beam_in_a_mechanism_is_not_listed_as_ok_though_its_own_checks_are_met():
    sound = designed(SOUND)
    loose = frozenset({sound.frame.spans[0].elements[0].guid})
    verdicts = type_verdicts(replace(sound, analysis=replace(sound.analysis, unstable=loose)))
    assert verdicts[sound.design.spans[0].mark] == "FAILS"
    assert verdicts[sound.design.lifts[0].mark] == "OK"


def test_a_column_whose_joint_fails_is_listed_as_failing():
    sound = designed(SOUND)
    first, *rest = sound.design.joints
    joints = replace(first, checks=(Check(RULE, 2, 1),)), *rest
    verdicts = type_verdicts(replace(sound, design=replace(sound.design, joints=joints)))
    column = sound.design.lifts[sound.frame.joints[0].below]
    assert {mark for mark in verdicts if verdicts[mark] != "OK"} == {first.mark, column.mark}


def test_a_step_gives_formula_numbers_and_result_in_the_languages_own_notation():
    step = Step("phi_Vc", "max(0.17·√{fc}·{bw}, {N})", "kN")
    line = step_line(Document("id"), step, {"phi_Vc": 255.04, "fc": 25, "bw": 300, "N": -1.5})
    assert squashed(flat(line)) == "φVc=max(0,17·√fc′·bw;N)=max(0,17×√25×300;−1,5)=255kN"


def test_the_tangent_of_an_angle_is_not_set_as_a_letter_with_a_subscript():
    assert symbol("tanα") == ["tan\u2009", ("α", "")]


def test_a_narrow_failure_does_not_print_as_two_equal_numbers():
    assert comparison(Document("en"), Check(RULE, 100.02, 100)) == "100.02 > 100\xa0kN"


def test_a_type_that_fails_is_worked_in_full_before_those_that_only_come_close():
    strength = replace(RULE, id="strength", strength=True)
    found = [MemberType(f"B{i}", (i,), ((Check(strength, 90 + i, 100), i),)) for i in range(9)]
    found.append(MemberType("B9", (9,), ((Check(RULE, 2, 1), 9),)))
    assert worked_in_full(found, lambda member: member == 0, 3) == {"B9", "B0", "B8"}


def test_a_chart_puts_its_points_where_its_axes_say():
    line = Series(np.array([(0.0, 0.0), (3.0, 40.0), (10.0, -20.0)]), "blue")
    svg = ElementTree.fromstring(plot([Graph("x", "y <&>", [line], tight=0)], 60, "{:g}".format))
    places = {}
    for text in svg.findall("{*}text"):
        x, y = map(float, re.findall(r"[\d.]+", text.get("transform"))[:2])
        places[text.get("text-anchor"), text.text] = x, y
    (path,) = (path for path in svg.findall("{*}path") if path.get("stroke") == "blue")
    points = np.reshape(re.findall(r"[\d.]+", path.get("d")), (3, 2)).astype(float)
    x0, x10 = places["middle", "0"][0], places["middle", "10"][0]
    assert points[:, 0] == pytest.approx([x0, 0.7 * x0 + 0.3 * x10, x10], abs=0.02)
    assert points[:, 1] == pytest.approx(
        [places["end", y][1] for y in ("0", "40", "-20")], abs=0.02
    )
    assert points[1, 1] < points[0, 1]


@pytest.mark.parametrize(
    ("plan", "sets"),
    [
        (SOUND, ()),
        (SLENDER, ()),
        (SOUND, ("building.edition=2012", "site.s1=0.7", "building.system=SRPMM")),
    ],
)
def test_every_formula_gives_the_result_that_is_printed_beside_it(plan, sets):
    assert wrong_steps(designed(plan, *sets)) == {}


@pytest.mark.slow
@pytest.mark.parametrize("name", EXAMPLES)
def test_each_examples_report_is_true_to_its_formulas_and_of_sensible_length(name, tmp_path):
    result = designed_example(name)
    assert wrong_steps(result) == {}
    assert len(pages(result, tmp_path / "report.pdf")) < 80
