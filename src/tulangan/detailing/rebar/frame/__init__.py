"""The cages of beams, columns and joints.

`cages.build_cages` places them in this order:

1. Laps, for the lines of bars in `beam_bars` and `column_bars`.
2. Hoops: `beam_hoops`, and `column_hoops` of `column_ties`, clear of the beams' `passages`.
3. Hooks: `anchors` fits the `beam_ends` and `column_ends` of each node into its `surroundings`.

`starters` and `dowels` take a column's bars down into what it stands on, and `column_steel` tells
the beams what they must pass.
"""
