"""Columns, designed as stacks.

`plan` takes all lifts through these steps:

1. `patterns` chooses the count of bars for each section, and `layout` spaces them.
2. `nudging` moves inner bars to open lanes for the beams' `crossings`.
3. `diameters` finds the smallest bar whose `strength` meets the `demands` and outdoes the beams
   (`capacity`); `chains` carries those bars from lift to lift.
4. `hoops` chooses a `hoop_set` and its spacings, within the `hoop_limits`.

`laps`, `hooks` and `zones` say what the cage needs, and `checks` judges it by the `rules`.
"""
