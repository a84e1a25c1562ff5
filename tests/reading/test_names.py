import pytest
from ifc_models import block, entity, named, noted, part, read_bay

from tulangan.detailing.ifc.reading.grades import grade_in
from tulangan.detailing.ifc.reading.vocabulary import size_in, substance_in

BEAM = block(150, 1900, 3600, 5850, 2100, 4000)


@pytest.mark.parametrize(
    ("text", "fc"),
    [
        ("Beton K-300", 24.4),  # 0.83 x 0.0981 x 300, the customary conversion
        ("K250", 20.4),
        ("beton fc' 25", 25),
        ("f'c = 29,05 MPa", 29.1),
        ("Concrete - 35 MPa", 35),
        ("C30/37", 30),
        ("混凝土C30", 24),
        ("Concrete 4000 psi", 27.6),
        ("fc' 250 kg/cm2", 24.5),
        ("Concrete, Cast-in-Place gray", None),
        ("Steel 345 MPa", None),
    ],
)
def test_grades_in_the_name_of_a_material(text, fc):
    grade = grade_in(text, True)
    assert (grade and grade.fc) == pytest.approx(fc, abs=0.11)


@pytest.mark.parametrize(
    "text", ["Concrete Column:C50", "Kolom K400", "K-400 400x400", "Kolom K-400x400", "C30/37"]
)
def test_a_mark_in_an_element_s_name_is_no_grade(text):
    assert grade_in(text, False) is None


@pytest.mark.parametrize("text", ["Balok 30x50 K-300", "Kolom beton K300", "Balok mutu K-300"])
def test_a_grade_in_an_element_s_name(text):
    assert grade_in(text, False).fc == 24.4


@pytest.mark.parametrize(
    ("text", "substance"),
    [
        ("Beton bertulang", "concrete"),
        ("Stahlbeton", "concrete"),
        ("Hormigón", "concrete"),
        ("钢筋混凝土", "concrete"),
        ("Concrete Masonry Units", "masonry"),
        ("混凝土砌块", "masonry"),
        ("Beton ringan AAC", "light-masonry"),
        ("Baja WF", "steel"),
        ("Kayu", "timber"),
        ("Default", "unknown"),
    ],
)
def test_substances(text, substance):
    assert substance_in(text) == substance


@pytest.mark.parametrize("text", ["B1 300x600", "Balok 30/60", "0.60x0.30m", "300 × 600 mm"])
def test_sizes_in_any_unit(text):
    assert size_in(text) == (300, 600)


def test_lightweight_concrete_is_warned_of(tmp_path):
    beam = part("IfcBeam", "B", BEAM, material="Concrete, Lightweight")
    assert noted(read_bay(tmp_path, beam), "lightweight") == {beam.element.guid}


def test_without_a_grade_25_is_assumed_and_said(tmp_path):
    building = read_bay(tmp_path, part("IfcBeam", "B", BEAM))
    (beam,) = named(building.beams, "B")
    assert (beam.fc, noted(building, "fc-assumed")) == (25, {beam.element.guid})


@pytest.mark.parametrize(
    ("set_name", "name", "kind", "value", "fc"),
    [
        ("Pset_ConcreteElementGeneral", "StrengthClass", "IfcLabel", "C35/45", 35),
        ("Data", "Mutu Beton", "IfcText", "K-350", 28.5),
        ("Structural", "CompressiveStrength", "IfcPressureMeasure", 30e6, 30),
        ("Tulangan_Design", "fc", "IfcReal", 40.0, 20),
    ],
)
def test_a_property_wins_over_a_name_unless_we_wrote_it(tmp_path, set_name, name, kind, value, fc):
    def state(model):
        stated = model.createIfcPropertySingleValue(name, None, model.create_entity(kind, value))
        group = model.createIfcPropertySet("1" * 22, None, set_name, None, [stated])
        model.createIfcRelDefinesByProperties(
            "2" * 22, None, None, None, [entity(model, "B")], group
        )

    building = read_bay(tmp_path, part("IfcBeam", "B", BEAM, material="Beton 20 MPa"), edit=state)
    assert named(building.beams, "B")[0].fc == fc


def test_the_project_wins_over_the_model_and_is_told_when_it_claims_more(tmp_path):
    building = read_bay(tmp_path, settings={"materials": {"fc": 30}})
    assert {beam.fc for beam in building.beams} == {30}
    assert len(noted(building, "fc-differs")) == 9
