"""How near is near enough, in mm."""

import math

EXACT = 2.0  # the round-off of an export
TOUCH = 25.0  # faces this near touch
SNAP = 200.0  # the widest gap that is closed at the end of a member
RISE = 100.0  # the depth that two members must share, or may miss each other by, to meet
PARALLEL = math.sin(math.radians(0.4))

LEAST_SPAN = 300.0
LEAST_LIFT = 500.0
LEAST_PANEL = 100.0

SAME_TOP = 5.0  # slabs with tops this near are continuous: their top bars run on
SAME_FLOOR = 400.0  # a step in a floor; members this near to a level have their nodes on it
SAME_LEVEL = 750.0  # floors this near are one level of the analysis
LEAST_STOREY = 2000.0

SMALL_OPENING = 600.0  # in a wall, up to which it does not split the wall
LEAST_LINTEL = 200.0  # in depth
LEAST_STRIP = 150.0  # of wall, between two nodes
WIDEST_STRIP = 1500.0
