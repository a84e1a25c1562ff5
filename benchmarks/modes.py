"""CPU time to assemble 40 storeys of 9 x 7 bays and find the modes, beside OpenSeesPy with Mumps.

Our time runs from the Frame to all 120 modes, and includes turning the floor loads into masses.
OpenSees builds the model and finds 12 modes.
"""

import time
from collections.abc import Callable

import openseespy.opensees as ops
from opensees_twin import SETTINGS, Tower, build_twin

from tulangan.detailing.analysis.fem.structure import Layout
from tulangan.detailing.analysis.loads.gravity import gravity_loads
from tulangan.detailing.analysis.run import build_dynamics

TOWER = Tower(storeys=40, bays_x=9, bays_y=7)
REPEATS = 5


def seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def seconds_for_modes() -> tuple[float, float]:
    """Ours and the peer's, the best of several."""
    frame = TOWER.whole_frame()

    def ours() -> None:
        layout = Layout.of(frame, SETTINGS.analysis)
        build_dynamics(layout, gravity_loads(frame, SETTINGS, layout.segments))

    def theirs() -> None:
        build_twin(TOWER, rigid_zone=0.5)
        ops.eigen(12)

    runs = [(seconds(ours), seconds(theirs)) for _ in range(REPEATS)]
    own, peer = map(min, zip(*runs, strict=True))
    return own, peer
