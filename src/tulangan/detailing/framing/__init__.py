"""From the modelled solids to the frame: what rests on what, and where each weight goes.

`build.build_frame` takes these steps:

1. `ground` and `levels` find the base and the floors.
2. `skeleton` joins `columns`, `walls` and `beams` as drafts, which may still change, and drops
   those that have no load path. Until the nodes are numbered, drafts meet at hubs (`nodes`).
3. `members` numbers the nodes, and each draft is written out as the frame's record.
4. `floors` cuts the slabs into panels between those members.
5. `weights` takes every modelled weight to the member that carries it.

Each repair or assumption on the way is one of the `notices`.
"""
