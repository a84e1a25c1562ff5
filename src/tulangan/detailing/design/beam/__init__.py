"""Beams, designed as continuous runs.

`bands` cuts the runs into parts that straight bars can pass through. `plan` then takes each through
these steps, and its `records` hold the result:

1. `lanes` finds where bars can pass the columns; `estimate` and `sizes` choose the diameters.
2. `sides` adds side bars, and `levels` gives every layer its depth.
3. `counts` finds the bars that the `demands` need of the `section`; `grouping` evens them out.
4. `filling` and `cutoff` give each bar its lane and its length.

`ends` and `laps` say what anchorage and laps need. Once the laps are placed, `hoops` designs each
`member` for its `shear`, and `checks`, `hoop_checks` and `deflection` judge it by the `rules`.
"""
