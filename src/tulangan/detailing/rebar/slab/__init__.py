"""The bars of slabs: rows planned on each deck, then placed among the cages.

`layout` plans the mats and `trimming` the extra bars, each as a `row` across the deck's `bands`.
`reinforced`, `ends` and `corners` say where they stop. `placing` takes the rows floor by floor, and
`fitting` finds each bar of a row its lane.
"""
