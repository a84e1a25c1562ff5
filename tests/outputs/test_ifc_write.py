import math
import runpy
from dataclasses import replace

import ifcopenshell
import ifcopenshell.api as api
import ifcopenshell.geom
import ifcopenshell.validate
import numpy as np
import pytest
from ifcopenshell.util.element import get_container, get_material, get_psets, get_type
from ifcopenshell.util.unit import calculate_unit_scale
from sample_cages import bar_set, beam_cage, check, coil, cranked, crosstie, portal

from tulangan.detailing.ifc.reading.foreign import foreign_bars_notice
from tulangan.detailing.ifc.write import write_bars
from tulangan.detailing.model.building import Beam, Building, Element, Placement
from tulangan.detailing.model.result import Outcome
from tulangan.detailing.rebar.schedule.build import build_schedule
from tulangan.detailing.rebar.schedule.marks import mark_bars

HOST = Element("1hostBeam0000000000000", "Balok", "", "Lantai 2")
CAGE = beam_cage(300, 600, 6000, (0, 0, 4000), 0.3, host=HOST.guid)
SETS = [
    *CAGE,
    bar_set(cranked(), [(0, 0, 0), (0, 100, 0)], (-900, 0, 0), 1.0, host=HOST.guid),
    bar_set(crosstie(10, 420), origin=(-2000, 0, 0), role="crosstie", host=HOST.guid),
    bar_set(coil(10, 200, 2.5, 60), origin=(-3000, 0, 0), role="spiral", host=HOST.guid),
]
FAR = Placement((5e8, 9e9, 12_000.0), math.radians(27))
KINDS = [
    ("IFC2X3", "MILLI", "degree"),
    ("IFC2X3", None, "radian"),
    ("IFC4", "foot", "degree"),
    ("IFC4", "MILLI", "radian"),
    ("IFC4X3", None, "degree"),
]


def make_source(path, schema="IFC4", length="MILLI", angle="radian"):
    """One beam in a storey that is turned and far from the origin."""
    model = ifcopenshell.file(schema=schema)
    if schema == "IFC2X3":
        person, firm = api.run("owner.add_person", model), api.run("owner.add_organisation", model)
        api.run("owner.add_person_and_organisation", model, person=person, organisation=firm)
        api.run("owner.add_application", model)

    def create(kind):
        return api.run("root.create_entity", model, ifc_class=kind, name="It's #1; é\\")

    project, storey, beam = map(create, ("IfcProject", "IfcBuildingStorey", "IfcBeam"))
    units = [
        api.run("unit.add_conversion_based_unit", model, name=length)
        if length == "foot"
        else api.run("unit.add_si_unit", model, unit_type="LENGTHUNIT", prefix=length),
        api.run("unit.add_conversion_based_unit", model, name=angle)
        if angle == "degree"
        else api.run("unit.add_si_unit", model, unit_type="PLANEANGLEUNIT"),
    ]
    api.run("unit.assign_unit", model, units=units)
    context = api.run("context.add_context", model, context_type="Model")
    body = {"context_identifier": "Body", "target_view": "MODEL_VIEW", "parent": context}
    api.run("context.add_context", model, context_type="Model", **body)
    api.run("aggregate.assign_object", model, products=[storey], relating_object=project)
    api.run("spatial.assign_container", model, products=[beam], relating_structure=storey)
    pose = np.array([[0.6, -0.8, 0, 5e5], [0.8, 0.6, 0, 9e6], [0, 0, 1, 16], [0, 0, 0, 1]])
    api.run("geometry.edit_object_placement", model, product=storey, matrix=pose)
    beam.GlobalId = HOST.guid
    model.write(str(path))
    return path


def write(source, path, sets=SETS, ratio=0.8, resized=False, mark="B1"):
    bars = mark_bars(sets)
    beam = Beam(HOST, (0, 0, 4000), (6000, 0, 4000), 300, 600, 30)
    changed = frozenset([HOST.guid] if resized else [])
    building = Building("", (), (beam,), placement=FAR, resized=changed)
    outcome = Outcome(HOST, "beam", mark, "fail" if ratio > 1 else "pass", None, (check(ratio),))
    positions = build_schedule(bars, *portal()).positions
    write_bars(source, path, bars, positions, building, [outcome], "en", (outcome.status, "Note."))
    return ifcopenshell.open(str(path))


def errors(model, rules=False):
    log = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(model, log, express_rules=rules)
    return [statement["message"] for statement in log.statements]


def in_world(points):
    cos, sin = math.cos(FAR.angle), math.sin(FAR.angle)
    return points.reshape(-1, 3) @ [[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]] + FAR.origin


@pytest.fixture(scope="module", params=KINDS, ids=lambda kind: "-".join(map(str, kind)))
def written(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("ifc")
    source = make_source(folder / "source.ifc", *request.param)
    return source, folder / "out.ifc", write(source, folder / "out.ifc")


def test_the_source_is_kept_entity_for_entity_and_the_file_is_valid(written):
    source, _, model = written
    original = ifcopenshell.open(str(source))
    assert all(str(model.by_id(entity.id())) == str(entity) for entity in original)
    assert errors(model) == []


@pytest.mark.slow
def test_the_file_breaks_no_rule_of_its_schema(written):
    source, _, model = written
    assert errors(model, rules=True) == errors(ifcopenshell.open(str(source)), rules=True)


def test_meshed_bars_lie_where_they_were_placed(written):
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    bars = sorted(written[2].by_type("IfcReinforcingBar"), key=lambda bar: bar.id())
    for bar, placed in list(zip(bars, SETS, strict=True))[1:5]:
        shape = ifcopenshell.geom.create_shape(settings, bar)
        mesh = np.array(shape.geometry.verts).reshape(-1, 3) * 1000
        line, reach = in_world(placed.placed(placed.shape.polyline())), placed.shape.diameter / 2
        assert np.abs(mesh.min(axis=0) - line.min(axis=0)).max() < reach + 1
        assert np.abs(mesh.max(axis=0) - line.max(axis=0)).max() < reach + 1


def test_an_independent_reader_finds_every_bar_at_its_length_and_place(written, shared):
    audit = runpy.run_path(str(shared / "tools" / "audit_rebar.py"))
    found, unread = audit["read_bars"](written[2])
    placed = [(s.shape, line) for s in SETS for line in s.placed(s.shape.polyline())]
    assert not unread
    for (_, radius, line), (shape, expected) in zip(found, placed, strict=True):
        assert radius * 2000 == pytest.approx(shape.diameter, rel=1e-4)
        length = np.linalg.norm(np.diff(line, axis=0), axis=1).sum() * 1000
        assert length == pytest.approx(shape.length, rel=3e-3)
        assert np.abs(line[[0, -1]] * 1000 - in_world(expected[[0, -1]])).max() < 0.5


def test_a_bar_says_what_it_is_and_where_it_belongs(written):
    model = written[2]
    mm = calculate_unit_scale(model) * 1000
    bar = min(model.by_type("IfcReinforcingBar"), key=lambda bar: bar.id())
    hoops, said = CAGE[0], get_psets(bar)
    assert (bar.Name, bar.SteelGrade, list(bar)[-2]) == ("35D10-150", "BjTS 420B", "LIGATURE")
    assert bar.NominalDiameter * mm == pytest.approx(10)
    assert bar.BarLength * mm == pytest.approx(hoops.shape.length, abs=0.5)
    amounts = said["Qto_ReinforcingElementBaseQuantities"]
    assert (amounts["Count"], amounts["Weight"]) == pytest.approx((35, hoops.mass), rel=1e-3)
    assert said["Tulangan_Bar"]["Mark"] == bar.Tag
    assert said["Tulangan_Host"]["HostGlobalId"] == HOST.guid
    assert bar.HasAssignments[0].RelatingProduct.GlobalId == HOST.guid
    assert get_container(bar).is_a("IfcBuildingStorey")
    assert get_material(bar).Name == "BjTS 420B"
    assert model.schema == "IFC2X3" or get_type(bar).BendingShapeCode == "HOOP"
    assert all(solid.StyledByItem for solid in model.by_type("IfcSweptDiskSolid"))
    guids = [root.GlobalId for root in model.by_type("IfcRoot")]
    assert len(set(guids)) == len(guids)


def test_running_on_the_output_gives_the_output_again(written, tmp_path):
    _, first, _ = written
    write(first, tmp_path / "again.ifc")
    assert (tmp_path / "again.ifc").read_bytes() == first.read_bytes()


def test_in_ifc2x3_the_sweep_ends_at_one_for_each_straight_plus_the_degrees_of_the_arcs(tmp_path):
    source = make_source(tmp_path / "in.ifc", "IFC2X3", None, "radian")
    model = write(source, tmp_path / "out.ifc", SETS[:1] + SETS[-1:])
    hoop, spiral = model.by_type("IfcSweptDiskSolid")
    assert hoop.EndParam == pytest.approx(6 + 2 * 135 + 3 * 90, abs=0.5)
    assert all(part.ParentCurve.is_a("IfcTrimmedCurve") for part in spiral.Directrix.Segments)


def test_a_failing_or_resized_host_says_so(tmp_path):
    source = make_source(tmp_path / "in.ifc")
    model = write(source, tmp_path / "out.ifc", ratio=1.18, resized=True, mark="B'1\\ 塔😀")
    said = get_psets(model.by_guid(HOST.guid))["Tulangan_Design"]
    assert (said["Mark"], said["Status"], said["Utilisation"]) == ("B'1\\ 塔😀", "fail", 1.18)
    assert said["FailingChecks"] == "Shear (22.5): 1.18"
    assert (said["Resized"], said["DesignedSection"]) == (True, "300 x 600")
    assert all("FAILS" in bar.Description for bar in model.by_type("IfcReinforcingBar"))
    assert {style.Name for style in model.by_type("IfcSurfaceStyle")} == {"Tulangan failing"}


def test_elements_that_share_a_global_id_get_no_verdict_that_may_be_the_other_s(tmp_path):
    model = ifcopenshell.open(str(make_source(tmp_path / "in.ifc")))
    model.createIfcColumn(HOST.guid)
    model.write(str(tmp_path / "in.ifc"))
    written = write(tmp_path / "in.ifc", tmp_path / "out.ifc")
    assert len(written.by_type("IfcReinforcingBar")) == len(SETS)
    assert [get_psets(e) for e in written.by_type("IfcBuildingElement")] == [{}, {}]


def test_bars_are_placed_in_the_world_if_their_storey_s_placement_is_broken(tmp_path):
    model = ifcopenshell.open(str(make_source(tmp_path / "in.ifc")))
    model.remove(model.by_type("IfcBuildingStorey")[0].ObjectPlacement.RelativePlacement.Location)
    model.write(str(tmp_path / "in.ifc"))
    written = write(tmp_path / "in.ifc", tmp_path / "out.ifc", SETS[:1])
    placement = written.by_type("IfcReinforcingBar")[0].ObjectPlacement
    assert placement.PlacementRelTo is None
    at = placement.RelativePlacement.Location.Coordinates
    assert at == pytest.approx(in_world(np.array(SETS[0].origin))[0], abs=0.01)


def test_a_new_design_replaces_our_bars_and_leaves_other_people_s_work(tmp_path):
    model = write(make_source(tmp_path / "in.ifc"), tmp_path / "first.ifc")
    ours = sorted(model.by_type("IfcReinforcingBar"), key=lambda bar: bar.id())
    before = [bar.GlobalId for bar in ours]
    assert foreign_bars_notice(model) is None
    theirs = api.run("root.create_entity", model, ifc_class="IfcReinforcingBar")
    theirs.ObjectPlacement = ours[0].ObjectPlacement
    link = ours[0].ContainedInStructure[0]
    link.RelatedElements += (theirs,)
    for members in ([theirs, ours[0]], [ours[1]]):
        group = api.run("group.add_group", model)
        api.run("group.assign_group", model, products=members, group=group)
    model.write(str(tmp_path / "edited.ifc"))
    assert foreign_bars_notice(model).guids == (theirs.GlobalId,)

    fewer = [replace(CAGE[0], offsets=CAGE[0].offsets[:5]), *CAGE[1:]]
    again = write(tmp_path / "edited.ifc", tmp_path / "second.ifc", fewer)
    found = {bar.GlobalId for bar in again.by_type("IfcReinforcingBar")}
    assert found == {*before[:3], theirs.GlobalId}
    kept = again.by_guid(theirs.GlobalId)
    assert get_container(kept).is_a("IfcBuildingStorey")
    assert kept.ObjectPlacement.RelativePlacement.Location
    assert kept.HasAssignments[0].RelatedObjects == (kept,)
    assert len(again.by_type("IfcSweptDiskSolid")) == len(again.by_type("IfcStyledItem")) == 3
    assert errors(again) == []


@pytest.mark.parametrize("name", ["rebar-revit", "revit-box"])
def test_a_real_export_keeps_its_entities_through_two_runs(shared, tmp_path, name):
    source = shared / "models" / f"{name}.ifc"
    original, model = ifcopenshell.open(str(source)), write(source, tmp_path / "first.ifc")
    assert all(str(model.by_id(entity.id())) == str(entity) for entity in original)
    write(tmp_path / "first.ifc", tmp_path / "second.ifc")
    assert (tmp_path / "second.ifc").read_bytes() == (tmp_path / "first.ifc").read_bytes()
