"""How many buildings a model holds: parts that only the ground joins sway on their own."""

from itertools import pairwise

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from tulangan.detailing.analysis.seismic.storeys import Storeys
from tulangan.detailing.model.frame import Frame


def count_blocks(frame: Frame, storeys: Storeys) -> int:
    """Only a part with a floor counts. Tie beams and ground slabs join nothing."""
    raised = [not node.fixed and storeys.of_level[node.level] >= 0 for node in frame.nodes]
    floors: dict[int, list[int]] = {}
    for index, node in enumerate(frame.nodes):
        if raised[index] and node.diaphragm is not None:
            floors.setdefault(node.diaphragm, []).append(index)
    joined = [
        *floors.values(),
        *([node for node, _ in span.nodes] for span in frame.spans),
        *(list(lift.nodes) for lift in frame.lifts),
        *([*pier.bottom_nodes, *pier.top_nodes] for pier in frame.piers),
    ]
    links = [pair for nodes in joined for pair in pairwise(n for n in nodes if raised[n])]
    ends = np.array(links, dtype=np.intp).reshape(-1, 2).T
    graph = sparse.coo_array((np.ones(len(links)), tuple(ends)), shape=(len(raised),) * 2)
    block = connected_components(graph, directed=False)[1]
    return max(len({block[nodes[0]] for nodes in floors.values()}), 1)
