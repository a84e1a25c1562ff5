"""Storey strength, by the method of example 9 in the SEAOC Seismic Design Manual, volume 1."""

import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from small_buildings import bay, building_of, slab, wall
from stick_frames import grid, settings

from tulangan.detailing.analysis import rules
from tulangan.detailing.analysis.run import analyse
from tulangan.detailing.analysis.seismic.weak_storeys import with_weak_storeys
from tulangan.detailing.design.storey_strength import storey_strengths
from tulangan.detailing.framing.build import build_frame
from tulangan.detailing.pipeline import design_building

SITES = {
    "C": {"ss": 0.4, "s1": 0.1, "class": "SC"},
    "D": {"ss": 0.9, "s1": 0.4, "class": "SD"},
    "E": {"ss": 2.0, "s1": 0.8, "class": "SD"},
}


def weak(analysis):
    found = (each for each in analysis.seismic.irregularities if each.code.startswith("V5"))
    return {each.code: each.storeys for each in found if each.present is not False}


def check_of(analysis, rule=rules.WEAK_STOREY):
    return next((check for check in analysis.checks if check.rule == rule), None)


def storeys(count):
    members = []
    for top in range(3000, 3000 * count + 1, 3000):
        members += [*bay(bottom=top - 3000, top=top), slab((0, 0, 6000, 4000), top)]
    return members


def test_a_regular_frame_has_the_strength_of_its_beams_and_no_weak_storey():
    result = design_building(building_of(*storeys(3)), settings())
    frame, design = result.frame, result.design

    def moment(layers, sagging):
        """Mn = As·fy·(d - a/2) of a 300 x 500 beam, which the slab and the opposite bars raise."""
        areas = [len(layer.lanes) * math.pi * layer.diameter**2 / 4 for layer in layers]
        depth = np.average([layer.depth for layer in layers], weights=areas)
        pull = 420 * sum(areas)
        return pull * ((depth if sagging else 500 - depth) - pull / (0.85 * 25 * 300) / 2)

    # One end of each beam hogs and the other sags. Half goes to the storey between the floors.
    beams = sum(
        moment(own.cuts[0].top, False) + moment(own.cuts[2].bottom, True)
        for span, own in zip(frame.spans, design.spans, strict=True)
        if span.level < 3 and span.clear > 5000
    )
    strengths = storey_strengths(frame, result.analysis, design, result.settings.materials)
    assert 1.0 <= strengths[1, 0] / (beams / 2 / 2500) <= 1.1
    assert weak(result.analysis) == {} and check_of(result.analysis).ok
    assert not any("Weak storey" in item.what.en for item in result.unchecked)


def test_walls_over_an_open_ground_storey_fail_the_building():
    walls = [wall((0, y), (6000, y), 3000, 6000) for y in (0, 4000)]
    result = design_building(building_of(*storeys(2), *walls), settings())
    ground, check = result.analysis.seismic.storeys[0].name, check_of(result.analysis)
    assert weak(result.analysis) == {"V5a": (ground,), "V5b": (ground,)}
    assert (check.ok, check.combination, result.status) == (False, f"Ex, {ground}", "fail")
    # 18.10.4.1 with the least steel, for two webs of 5.6 m.
    assert check.demand >= 0.65 * 2 * 5600 * 200 * (0.25 * 5 + 0.0025 * 420) / 1e3
    assert "walls above" in check.remedy.en


@cache
def analysed(category, count=3, procedure="modal"):
    given = settings(site=SITES[category], analysis={"procedure": procedure})
    return analyse(build_frame(grid(count, 1, 1), given), given)


def with_ground_storey(analysis, share, of=1e9):
    strengths = np.full((len(analysis.seismic.storeys), 2), of)
    strengths[0, 1] *= share
    return with_weak_storeys(analysis, strengths)


@pytest.mark.parametrize(
    ("category", "share", "kinds", "ok"),
    [
        ("D", 0.80, [], True),
        ("D", 0.79, ["V5a"], True),
        ("D", 0.64, ["V5a", "V5b"], False),
        ("E", 0.80, [], True),
        ("E", 0.79, ["V5a"], False),
    ],
)
def test_each_category_bars_its_own_kinds_of_weak_storey(category, share, kinds, ok):
    found = with_ground_storey(analysed(category), share)
    assert (list(weak(found)), check_of(found).ok) == (kinds, ok)


def test_category_c_allows_an_extreme_weak_storey_that_is_low_or_resists_omega_times_its_shear():
    shear = analysed("C").seismic.storeys[0].y.modal_shear
    for times, ok in ((3.1, True), (2.9, False)):
        assert check_of(with_ground_storey(analysed("C"), 0.5, 2 * times * shear)).ok == ok
    assert check_of(with_ground_storey(analysed("C", count=2), 0.5, shear)) is None


def test_a_weak_storey_bars_the_static_procedure_of_a_tall_building():
    low = analysed("D", procedure="static")
    tall = replace(low, seismic=replace(low.seismic, height=49e3))
    for analysis, share, ok in ((low, 0.7, True), (tall, 1.0, True), (tall, 0.7, False)):
        assert check_of(with_ground_storey(analysis, share), rules.STATIC_PERMITTED).ok == ok
