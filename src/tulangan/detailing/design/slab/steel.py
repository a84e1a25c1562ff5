"""Chooses the mats of a bay, and how far its top bars reach."""

import numpy as np

from tulangan.detailing.design.slab.demand import Peak
from tulangan.detailing.design.slab.section import Layer, lightest_mat
from tulangan.detailing.design.slab.task import Task, has_outer_corner
from tulangan.detailing.model.geometry import Array, round_up
from tulangan.detailing.model.slab_design import Mat, PanelSteel
from tulangan.detailing.rebar.slab.ends import is_top_bar
from tulangan.detailing.settings.schema import Materials
from tulangan.detailing.sni.sni2847 import slabs
from tulangan.detailing.sni.sni2847.anchorage import development_length
from tulangan.detailing.sni.sni2847.flexure import crack_spacing, cut_off_extension

_NO_HOGGING = 0.05  # of the peak: within the plate solution's own error
_LEAST_GAP = 700.0  # top bars whose ends would come closer than this run through instead
_REACH_STEP = 50.0
_LEAST_REACH = 0.25  # of the short span, as is customary


def widest_spacing(task: Task, thickness: float, materials: Materials) -> float:
    if task.spans.kind == "two-way":
        return slabs.most_spacing(thickness, two_way=True)
    cracks = crack_spacing(materials.fy, materials.slab_cover)
    return min(slabs.most_spacing(thickness, two_way=False), cracks)


def _main_mat(task: Task, layer: Layer, moment: Peak, materials: Materials) -> Mat:
    least = slabs.least_ratio(materials.fy) * layer.thickness
    widest = widest_spacing(task, layer.thickness, materials)
    return lightest_mat(
        layer, task.bay.bars, moment.value, least, widest, task.bay.fc, materials.fy
    )


def outer_top_mat(task: Task, thickness: float, materials: Materials) -> Mat:
    layer = Layer(thickness, materials.slab_cover, top=True)
    return _main_mat(task, layer, task.demand.hogging[task.outer], materials)


def choose_steel(
    task: Task, thickness: float, outer_bar: float, materials: Materials
) -> PanelSteel:
    """`outer_bar` is the thickest top bar of the outer layer anywhere on the deck: the top bars
    of the other axis run on under them from panel to panel, at one level."""
    cover, demand = materials.slab_cover, task.demand
    lowest = _main_mat(task, Layer(thickness, cover, False), demand.sagging[task.outer], materials)

    def layers(outer: float, *, top: bool) -> list[Layer]:
        return [Layer(thickness, cover + outer * (axis != task.outer), top) for axis in (0, 1)]

    def mats(both: list[Layer], moments: tuple[Peak, Peak]) -> tuple[Mat, Mat]:
        first, second = (_main_mat(task, both[axis], moments[axis], materials) for axis in (0, 1))
        return first, second

    tops = layers(outer_bar, top=True)
    top = mats(tops, demand.hogging)
    reach = _reach(task, 0, top[0], materials), _reach(task, 1, top[1], materials)

    def distribution(axis: int) -> Mat | None:
        if reach[axis] is None:
            return None
        moment = moment_past_top_bars(task, axis, reach[axis])
        bars = tuple(bar for bar in task.bay.bars if bar <= top[axis].diameter)
        widest = slabs.most_shrinkage_spacing(thickness)
        return lightest_mat(tops[axis], bars, moment, 0.0, widest, task.bay.fc, materials.fy)

    bottom = mats(layers(lowest.diameter, top=False), demand.sagging)
    return PanelSteel(bottom, top, (distribution(0), distribution(1)), reach)


def _from_faces(task: Task) -> Array:
    """[node, axis]: the distance to the nearer support of a rectangular bay."""
    nodes = task.demand.nodes
    return np.minimum(nodes, np.array(task.bay.outline.size) - nodes)


def _reach(task: Task, axis: int, mat: Mat, materials: Materials) -> float | None:
    """Wherever any pattern hogs there are top bars both ways: those of the nearer support, and
    the distribution bars across them."""
    bay, demand, spans = task.bay, task.demand, task.spans
    if not bay.outline.is_box:
        return None
    inset, span = _from_faces(task), bay.outline.size[axis]
    hogs = demand.top.max(axis=1) > _NO_HOGGING * max(peak.value for peak in demand.hogging)
    hogs &= inset[:, axis] <= inset[:, 1 - axis] + 1.0
    middle = inset[:, 1 - axis] >= bay.outline.size[1 - axis] / 2 - demand.mesh_size
    # The twist of the corners hogs farthest out, but there the distribution bars run on.
    farthest, inflection = (
        inset[nodes, axis].max(initial=0.0) + demand.mesh_size / 4
        for nodes in (hogs, hogs & middle)
    )
    d, bending = bay.thickness - mat.depth, span if spans.kind == "two-way" else spans.short
    corner = has_outer_corner(task.deck, task.index, spans)
    reach = max(
        inflection + slabs.past_inflection(d, mat.diameter, bending),
        farthest + cut_off_extension(d, mat.diameter),
        development_length(mat.diameter, materials.fy, bay.fc, top=is_top_bar(mat, bay.thickness)),
        _LEAST_REACH * spans.short,
        slabs.CORNER_REACH * spans.long * corner,
    )
    reach = round_up(reach, _REACH_STEP)
    return reach if 2 * reach + _LEAST_GAP <= span else None


def moment_past_top_bars(task: Task, axis: int, reach: float | None) -> float:
    """The hogging along an axis where its top bars have ended or are not yet developed."""
    if reach is None:
        return 0.0
    past = _from_faces(task)[:, axis] >= reach - task.bay.thickness - task.demand.mesh_size / 2
    return float(task.demand.top[past, axis].max(initial=0.0))
