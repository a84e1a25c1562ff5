import csv
import math
import re
from dataclasses import replace

import openpyxl
import pytest
from small_job import SOUND, designed

from tulangan.detailing.analysis.rules import STABLE
from tulangan.detailing.examples.grid import named_element
from tulangan.detailing.model.building import LeftOut
from tulangan.detailing.model.check import Check, Rule
from tulangan.detailing.model.text import Text
from tulangan.detailing.outcomes import (
    cautions,
    caveats,
    failures,
    judge_elements,
    shown_ratio,
    sorted_marks,
)
from tulangan.detailing.rebar.schedule.build import build_schedule
from tulangan.detailing.rebar.schedule.bvbs import write_bvbs
from tulangan.detailing.rebar.schedule.table import write_csv
from tulangan.detailing.rebar.schedule.workbook import write_workbook

WHY = Text("why", "mengapa")
RULE = Rule("test", "1.1", WHY, "", confirmed=True)
FAILING = Check(RULE, 2, 1)


@pytest.fixture
def sound():
    return designed(SOUND)


def judged(result, **changes):
    result = replace(result, **changes)
    outcomes = judge_elements(result.building, result.frame, result.analysis, result.design)
    return replace(result, outcomes=outcomes)


def with_member(result, kind, index, **changes):
    members = list(getattr(result.design, kind))
    members[index] = replace(members[index], **changes)
    return judged(result, design=replace(result.design, **{kind: tuple(members)}))


def not_passing(result):
    return {o.element.guid: o.status for o in result.outcomes if o.status != "pass"}


def test_every_element_of_a_sound_frame_passes_on_checks_of_its_own(sound):
    # Two storeys, each of 6 columns, 7 beams and a slab.
    assert [o.status for o in sound.outcomes] == ["pass"] * 28
    assert all(o.checks and o.mark and o.reason is None for o in sound.outcomes)
    assert (sound.status, failures(sound)) == ("pass", ())


@pytest.mark.parametrize("check", [FAILING, Check(RULE, math.nan, 1), Check(RULE, 0, math.nan)])
def test_one_failing_panel_fails_its_slab_and_the_run(sound, check):
    result = with_member(sound, "panels", 1, mark="S9", checks=(Check(RULE, 0.5, 1), check))
    assert not_passing(result) == {sound.frame.panels[1].element.guid: "fail"}
    assert result.status == "fail"
    assert [failure.marks for failure in failures(result)] == [("S9",)]


def test_a_failing_joint_fails_the_column_under_it(sound):
    result = with_member(sound, "joints", 0, checks=(FAILING,))
    (column,) = sound.frame.lifts[sound.frame.joints[0].below].elements
    assert not_passing(result) == {column.guid: "fail"}


def test_a_column_without_checks_is_no_pass_though_its_joint_passes(sound):
    result = with_member(sound, "lifts", 0, checks=())
    assert not_passing(result) == {sound.frame.lifts[0].elements[0].guid: "skipped"}
    assert result.status == "incomplete"


def test_a_part_that_is_skipped_skips_the_element_but_hides_no_failure(sound):
    guid = sound.frame.panels[0].element.guid
    skipped = with_member(sound, "panels", 0, skipped=WHY)
    assert (skipped.outcome_of(guid).status, skipped.outcome_of(guid).reason) == ("skipped", WHY)
    sibling = [i for i, panel in enumerate(sound.frame.panels) if panel.element.guid == guid][1]
    assert not_passing(with_member(skipped, "panels", sibling, checks=(FAILING,))) == {guid: "fail"}


def test_an_element_that_the_frame_lost_is_skipped_and_masonry_is_not_ours(sound):
    lost, brick = named_element("Lost", "", ""), named_element("Brick", "", "")
    building = replace(sound.building, left_out=(LeftOut(brick, "wall", "other", WHY),))
    assert judged(sound, building=building).status == "pass"
    building = replace(building, beams=(*building.beams, replace(building.beams[0], element=lost)))
    result = judged(sound, building=building)
    assert not_passing(result) == {lost.guid: "skipped", brick.guid: "other"}


def test_a_failing_check_of_the_building_fails_the_run_though_every_element_passes(sound):
    result = judged(sound, analysis=replace(sound.analysis, checks=(FAILING,)))
    assert (result.status, not_passing(result)) == ("fail", {})


def test_a_member_in_a_mechanism_fails_whatever_its_bars(sound):
    guid = sound.outcomes[0].element.guid
    analysis = replace(sound.analysis, checks=(Check(STABLE, 1, 0),), unstable=frozenset([guid]))
    result = judged(sound, analysis=analysis)
    assert not_passing(result) == {guid: "fail"}
    assert len(failures(result)) == 1


def test_a_near_miss_is_never_shown_as_one():
    assert [shown_ratio(ratio) for ratio in (1.0, 1.001, 0.57, 0.991)] == [1.0, 1.01, 0.57, 1.0]


def test_only_a_run_that_is_not_a_plain_pass_has_cautions(sound):
    skipped = with_member(sound, "lifts", 0, checks=())
    both = with_member(skipped, "panels", 1, checks=(FAILING,))
    heads = [[text.en.split(":")[0] for text in cautions(r)] for r in (sound, skipped, both)]
    assert heads == [[], ["INCOMPLETE"], ["NOT FOR CONSTRUCTION", "INCOMPLETE"]]


def warnings_in_files(result, folder):
    """The CSV's (member, status) pairs, which the workbook must share, and BVBS's drawings."""
    schedule = build_schedule(result.bars, result.frame, result.design)
    said = caveats(replace(result, schedule=schedule))
    write_csv(folder / "bbs.csv", schedule, said, "en")
    write_workbook(folder / "bbs.xlsx", schedule, result.cutting, said, result.settings)
    write_bvbs(folder / "bars.abs", schedule, said, result.settings)
    _, *rows = csv.reader((folder / "bbs.csv").read_text(encoding="utf-8-sig").splitlines())
    flagged = {(row[2], row[-1]) for row in rows if row[-1]}
    cells = list(openpyxl.load_workbook(folder / "bbs.xlsx")["By member"].values)[-len(rows) :]
    assert {(row[2], row[-1]) for row in cells if row[-1]} == flagged
    return flagged, set(re.findall("@r([A-Z-]+)@", (folder / "bars.abs").read_text()))


def test_the_schedule_of_a_passing_run_warns_of_nothing(sound, tmp_path):
    assert warnings_in_files(sound, tmp_path) == (set(), {"BBS"})


def test_the_schedule_names_an_element_that_was_not_designed(sound, tmp_path):
    curved = LeftOut(named_element("Balok lengkung", "", ""), "beam", "skipped", WHY)
    result = judged(sound, building=replace(sound.building, left_out=(curved,)))
    flagged = {("Balok lengkung", "NOT DESIGNED")}
    assert warnings_in_files(result, tmp_path) == (flagged, {"INCOMPLETE-BBS"})


def test_the_schedule_says_which_members_are_not_the_size_of_the_model(sound, tmp_path):
    column = sound.frame.lifts[0].elements[0].guid
    result = judged(sound, building=replace(sound.building, resized=frozenset([column])))
    flagged = {(sound.design.lifts[0].mark, "RESIZED")}
    assert warnings_in_files(result, tmp_path) == (flagged, {"RESIZED-BBS"})


def test_a_failing_member_puts_every_other_bar_on_hold(sound, tmp_path):
    result = with_member(sound, "lifts", 0, mark="K9", checks=(FAILING,))
    assert warnings_in_files(result, tmp_path) == ({("K9", "FAILS")}, {"FAILS-BBS", "HOLD-BBS"})


def test_the_schedule_names_a_failing_member_that_has_no_bars(sound, tmp_path):
    kept = [i for i, bars in enumerate(sound.bars.sets) if bars.member != ("panel", 0)]
    sets, marks = (tuple(values[i] for i in kept) for values in (sound.bars.sets, sound.bars.marks))
    bare = replace(sound, bars=replace(sound.bars, sets=sets, marks=marks))
    result = with_member(bare, "panels", 0, mark="S9", checks=(FAILING,))
    assert warnings_in_files(result, tmp_path) == ({("Pelat", "FAILS")}, {"HOLD-BBS"})


def test_a_failing_building_is_marked_on_every_bar(sound, tmp_path):
    result = judged(sound, analysis=replace(sound.analysis, checks=(FAILING,)))
    members = {(line.member, "BUILDING FAILS") for line in sound.schedule.lines}
    assert warnings_in_files(result, tmp_path) == (members, {"FAILS-BBS"})


def test_marks_sort_by_number():
    assert sorted_marks(["B10", "", "B2", "BA1", "B2"]) == ("B2", "B10", "BA1")
