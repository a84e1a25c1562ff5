"""A one-way end span sheds load onto its inner support (SNI 2847 Tabel 6.5.4); that is listed."""

import pytest
from slab_floors import designed, floor


@pytest.mark.parametrize(
    ("bays", "inner_at"),
    [((2500.0,), set()), ((2500.0,) * 4, {2500, 7500}), ((5000.0,) * 2, set())],
    ids=["one span", "four spans", "two-way"],
)
def test_only_the_first_inner_beams_of_a_one_way_slab_are_listed(bays, inner_at):
    frame, _, detailed = designed(floor(bays, (6000.0,)))
    listed = {g for item in detailed.unchecked if item.clause.endswith("6.5.4") for g in item.guids}
    spans = [span for span in frame.spans if span.elements[0].guid in listed]
    assert {round(frame.runs[span.run].origin[0]) for span in spans} == inner_at
