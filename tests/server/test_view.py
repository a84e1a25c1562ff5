"""What the page is given to draw agrees with the result that it comes from."""

import json
from dataclasses import replace

import numpy as np
import pytest
from shapely import Polygon, box
from small_job import HUT, PROJECT, write_hut

from tulangan.detailing.examples.grid import named_element
from tulangan.detailing.model.building import Beam, Building, Opening, Slab, Wall
from tulangan.detailing.settings.load import parse_settings
from tulangan.service.job import run_job
from tulangan.service.viewer.export import building_scene, write_view
from tulangan.service.viewer.stored import SCENE, read_member


@pytest.fixture(scope="module")
def viewed(tmp_path_factory):
    """Three short bays, so that bars run on through the beams of a line."""
    folder = tmp_path_factory.mktemp("view")
    model = write_hut(folder / "row.ifc", replace(HUT, bays_x=(3000, 3000, 3000)))
    job = run_job(model, parse_settings(PROJECT), folder / "files", only=())
    write_view(job, folder / "view")
    scene = json.loads((folder / "view" / SCENE).read_bytes())
    members = [read_member(folder / "view", n) for n in range(len(scene["members"]))]
    return job, scene, members, folder / "view"


def test_solids_have_the_volume_of_the_members_less_their_holes():
    beam, wall, slab = (named_element(name, "", "") for name in ("beam", "wall", "slab"))
    door = Opening(1000, 2000, 0, 2000)
    building = Building(
        "",
        columns=(),
        beams=(Beam(beam, (0, 0, 3000), (3000, 4000, 3000), 300, 500, 25),),
        walls=(Wall(wall, (0, 0), (0, 4000), 0, 3000, 200, 25, (door,)),),
        slabs=(Slab(slab, box(0, 0, 4000, 4000) - box(1000, 1000, 2000, 3000), 3000, 100, 25),),
    )
    scene = building_scene(building)
    cubic_metres = {
        scene["members"][member]["name"]: abs(np.linalg.det([u, v, w]))
        * sum(Polygon(corners).area for corners in scene["profiles"][profile]["triangles"])
        / 1e9
        for member, profile, _, u, v, w in scene["solids"]
    }
    expected = {"beam": 5 * 0.3 * 0.5, "wall": (12 - 2) * 0.2, "slab": (16 - 2) * 0.1}
    assert cubic_metres == pytest.approx(expected)


def test_every_element_shows_the_verdict_and_the_checks_of_results_json(viewed):
    job, scene, members, _ = viewed
    shown = {
        listed["guid"]: (listed["status"], [check["ok"] for check in member["checks"]])
        for listed, member in zip(scene["members"], members, strict=True)
    }
    assert shown == {
        element["guid"]: (element["status"], [check["ok"] for check in element["checks"]])
        for element in job.results["elements"]
    }
    assert {solid[0] for solid in scene["solids"]} == set(range(len(members)))


def test_every_bar_is_in_a_cage_and_a_beam_has_the_bars_that_run_through_it(viewed):
    job, scene, members, _ = viewed
    counts = {}
    for listed, member in zip(scene["members"], members, strict=True):
        parts = member["parts"]
        for bars in member["cage"]:
            counts[json.dumps(bars)] = len(parts[bars["offsets"]])
        if listed["kind"] == "beam":
            assert {"top", "bottom", "hoop"} <= {
                parts[bars["role"]]["name"] for bars in member["cage"]
            }
    assert sum(counts.values()) == job.results["steel"]["bars"]


def test_only_members_can_be_asked_for(viewed):
    *_, members, folder = viewed
    assert [read_member(folder, number) for number in (-1, len(members), 10**9)] == [None] * 3
