"""A joint may be cast with its floor, so column hooks in it are made for the weaker concrete."""

from dataclasses import replace

import pytest
from small_buildings import bay, frame_of, slab

from tulangan.detailing.analysis.run import analyse
from tulangan.detailing.design.column.hooks import foot_hook, top_hook
from tulangan.detailing.design.context import Context
from tulangan.detailing.model.building import Column
from tulangan.detailing.settings.load import load_settings


def test_hooks_in_a_joint_take_the_weaker_concrete_of_its_beams():
    members = [
        *bay(),
        *bay(bottom=3000, top=6000),
        *(slab((0, 0, 6000, 4000), z) for z in (3000, 6000)),
    ]
    frame = frame_of(*(replace(m, fc=35.0) if isinstance(m, Column) else m for m in members))
    site = ("site.ss=0.6", "site.s1=0.3", "site.class=SD", "building.system=SRPMK")
    settings = load_settings(None, site)
    context, upper = Context(frame, analyse(frame, settings), settings), frame.stacks[0].lifts[1]
    in_the_floor = 420 * 22 / (5.4 * 25**0.5)  # SNI 2847 18.8.5.1
    assert top_hook(context, upper, 22).length == pytest.approx(in_the_floor, abs=1)
    assert foot_hook(context, upper, 22).length == pytest.approx(in_the_floor, abs=1)
