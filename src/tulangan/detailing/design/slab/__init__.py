"""Slabs on beams and walls.

`plan.plan_slabs` comes before the beams are designed:

1. `decks` and `outline` gather the panels into distinct decks.
2. `mesh`, `element` and `plate` solve each distinct bay, and `continuity` joins them.
3. `demand` finds the worst moments, which with the `spans` make each bay's `task`.
4. `steel` and `section` choose the mats, and `marks` lets like bays share them.

The beams then read `at_beams`. Once their cages are placed, `run.design_slabs` places the slabs'
bars, and makes the `checks` and `remarks` on the bars as they came to lie.
"""
