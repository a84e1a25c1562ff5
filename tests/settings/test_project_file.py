import codecs
import re
import tomllib
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tulangan.detailing.errors import InputError
from tulangan.detailing.model.building import Element
from tulangan.detailing.settings.doubts import doubts
from tulangan.detailing.settings.glossary import GLOSSARY, defaults_used
from tulangan.detailing.settings.keys import TABLES, keys_of
from tulangan.detailing.settings.load import (
    load_settings,
    parse_settings,
    require_site,
    settings_from_data,
)
from tulangan.detailing.settings.schema import Settings
from tulangan.detailing.settings.template import commented_project
from tulangan.detailing.settings.write import project_text, settings_data

ROOT = Path(__file__).parents[2]
CLEAN = (ROOT / "tests/fixtures/project-format-1.toml").read_text(encoding="utf-8")
ALL_KEYS = [f"{table}.{key}" for table in TABLES for key in keys_of(table)]
seeded = settings(derandomize=True, deadline=None, database=None, max_examples=300)


def refusal(text, sets=()):
    with pytest.raises(InputError) as caught:
        parse_settings(text, sets)
    assert "\n" not in str(caught.value)
    return caught.value


def entry(key, value):
    table, name = key.split(".")
    return f"[{table}]\n{name} = {value}\n"


def test_a_format_1_file_reads_to_the_values_that_plain_toml_gives():
    expected = tomllib.loads(CLEAN)
    expected["override"][0]["type"] = [expected["override"][0]["type"]]
    expected["override"][1]["guid"] = [expected["override"][1]["guid"]]
    assert settings_data(parse_settings(CLEAN)) == expected


@pytest.mark.parametrize(
    "content",
    [
        codecs.BOM_UTF8 + CLEAN.encode(),
        CLEAN.encode("utf-16"),
        codecs.BOM_UTF16_BE + CLEAN.encode("utf-16-be"),
        CLEAN.encode("utf-16-le"),
        CLEAN.encode("utf-32"),
        CLEAN.encode("cp1252"),
        CLEAN.replace("\n", "\r\n").encode(),
        CLEAN.replace("\n", "\r").encode(),
        CLEAN.replace(" = ", "\xa0=\xa0").encode(),
        re.sub(r'"([^"]*)"', r"“\1”", CLEAN).encode("cp1252"),
        re.sub(r"(?m)^(\w+ =|\[.*\]$)", lambda m: m[0].upper(), CLEAN),
        re.sub(r"(?m)^(\w+)_(\w+) =", r"\1 \2 =", CLEAN),
        re.sub(r"(?m)= (-?\d+)\.(\d+)$", r"= \1,\2  # catatan", CLEAN),
        re.sub(r'(?m)= "(.*)"$', r"= \1", CLEAN),
    ],
    ids=lambda content: "",
)
def test_the_same_file_saved_or_typed_another_way_gives_the_same_settings(content):
    assert parse_settings(content) == parse_settings(CLEAN)


# 1 kgf = 9.81 N; K-300 is 0.83 x 300 kg/cm2 = 24.4 MPa by the customary conversion.
@pytest.mark.parametrize(
    ("key", "written", "clean"),
    [
        ("loads.floor_live", '"250 kg/m2"', "2.4525"),
        ("loads.floor_live", "250 Kg/m²", "2.4525"),
        ("loads.floor_live", "2,4 kN/m^2", "2.4"),
        ("loads.floor_dead", "0,25 ton/m2", "2.4525"),
        ("loads.perimeter_wall", "750 kg/m'", "7.3575"),
        ("loads.wind", "108 km/jam", "30"),
        ("loads.live_reduction", "Ya", "true"),
        ("loads.live_reduction", "FALSE", "false"),
        ("materials.fc", "K-300", "24.4"),
        ("materials.fc", "Beton C25/30", "25"),
        ("materials.fc", '"k350"', "28.5"),
        ("materials.fc", "fc' 25 MPa", "25"),
        ("materials.fy", '"BjTS 420B"', "420"),
        ("materials.fyt", "BJTS-280", "280"),
        ("materials.cover", "4 cm", "40"),
        ("materials.main_bars", "[D19, D16]", "[16, 19]"),
        ("materials.main_bars", "16, 19", "[16, 19]"),
        ("site.ss", "1,234", "1.234"),
        ("site.ss", ".8 g", "0.8"),
        ("site.class", '"tanah sedang"', '"SD"'),
        ("site.class", "SE (Tanah Lunak)", '"SE"'),
        ("site.spt", "[[2,5; 6]; [27,5; 19]]", "[[2.5, 6], [27.5, 19]]"),
        ("site.spt", "[\n [250 cm, 6], # urug\n [27.5, 19],\n]", "[[2.5, 6], [27.5, 19]]"),
        ("building.risk_category", "4", '"IV"'),
        ("building.edition", "SNI 1726:2012", "2012"),
        ("building.system", "srpmm", '"SRPMM"'),
        ("building.occupancy", "Rumah Sakit", '"hospital"'),
        ("detailing.stock_length", "12.000 mm", "12"),
        ("override.section", "30/60", "[300, 600]"),
        ("override.section", "30 x 60 cm", "[300, 600]"),
        ("override.section", "300,600", "[300, 600]"),
        ("override.section", "12,50 cm", "125"),
        ("override.role", "tie beam", '"tie"'),
        ("site.class", "batuan keras", '"SA"'),
        ("override.section", "Ø600", "600"),
        ("override.storey", "3.10", '"3.10"'),
        ("project.date", "2026-01-02", '"2026-01-02"'),
        ("project.location", r'"C:\proyek"', r"'C:\proyek'"),
    ],
)
def test_units_and_customary_names_give_the_clean_value(key, written, clean):
    assert parse_settings(entry(key, written)) == parse_settings(entry(key, clean))


@pytest.mark.parametrize(
    ("key", "written", "told"),
    [
        ("materials.fc", "300", '"K-300"'),
        ("materials.fc", "300 kg/cm2", "cube or a cylinder"),
        ("materials.fy", "4000", '"4000 kg/cm2"'),
        ("materials.fyt", "BjTP 280", "plain bar"),
        ("materials.fy", "U-40", "write fy in MPa"),
        ("materials.cover", "4", '"4 cm"'),
        ("materials.hoop_bars", "[Ø8]", "plain bar"),
        ("materials.main_bars", "[]", "is empty"),
        ("loads.floor_live", "250", '"250 kg/m2"'),
        ("loads.floor_live", "250 kPa", '"250 kg/m2"'),
        ("loads.floor_live", "1.500 kg/m2", "could mean 1.5 or 1500"),
        ("loads.floor_live", "3 kN/m", "does not fit"),
        ("loads.floor_live", "2 5", "not a number"),
        ("loads.floor_dead", "-1", "lies outside 0 to 30 kPa"),
        ("site.ss", "nan", "not a number"),
        ("site.ss", "-inf", "not a number"),
        ("site.ss", "1" + "0" * 400, "not a number"),
        ("site.ss", "true", "not a number"),
        ("site.class", "SD (tanah lunak)", "SA, SB"),
        ("site.spt", "[[2,5, 6]]", "decimals with a point"),
        ("site.spectrum", "[[1, 0.5], [0.5, 0.7]]", "periods rising"),
        ("building.system", "SRPMKK", "did you mean SRPMK"),
        ("building.risk_category", "I/II", "I, II, III, IV"),
        ("building.risk_category", "kategori I-II", "I, II, III, IV"),
        ("building.redundancy", "1.2", "1.0 or 1.3"),
        ("override.section", "[30, 60]", '"30 cm"'),
        ("override.guid", "[]", "names nothing"),
        ("override.type", '" "', "names nothing"),
        ("override.bars", "2.5", "whole number"),
    ],
)
def test_an_absurd_or_ambiguous_value_is_refused_by_name_with_its_likely_cause(key, written, told):
    error = refusal(entry(key, written))
    assert error.field == key.replace("override", "override[1]")
    assert error.field in str(error)
    assert told in str(error)
    assert error.field in error.text.id != error.text.en


@pytest.mark.parametrize(
    ("text", "told"),
    [
        ("[loads]\nflor_live = 2", "the nearest is loads.floor_live"),
        ("[matrials]\nfc = 25", "the nearest is [materials]"),
        ("[site]\nfc = 25", "belongs under [materials]"),
        ("ss = 0.8", "put it under [site]"),
        ("[[override]]\nwithin = [0, 0, 1, 1]\nfc = 30", "override[1] has within"),
        ("site = 3", "write [site]"),
        ("[site]\nss = 0.8\nSS = 0.9", "site.ss is given twice"),
        ("[site]\nss = 0.8\nss = 0.9", "Line 3"),
        ("[site]\n\nss 0.8", "Line 3"),
        ('[project]\nname = "open', "Line 2"),
        ("ISO-10303-21;\nHEADER;", "is an IFC model"),
        (b"PK\x03\x04\x14\x00\x81\x8d" * 9, "not plain text"),
        ('[project]\nname = "Школа"'.encode("cp1251"), "Line 2 of the project file has letters"),
        ("# é\n".encode() + "# é".encode("cp1252"), "mixed encoding"),
        ("#" * 2_000_001, "over 2 MB"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_malformed_file_is_refused_with_what_to_do(text, told):
    error = refusal(text)
    assert told in error.text.en != error.text.id
    assert error.field


def test_set_overrules_the_file_in_any_spelling():
    read = parse_settings(CLEAN, ["Site.SS=0,9", "site.class=SE", "project.name=Blok #3 = A"])
    assert (read.site.ss, read.site.s1, read.site.site_class) == (0.9, 0.3994, "SE")
    assert read.project.name == "Blok #3 = A"


@pytest.mark.parametrize("assignment", ["site.ss", "=3", "ss=0.8", "site.sss=1", "override.fc=30"])
def test_a_malformed_set_is_refused(assignment):
    refusal("", [assignment])


def test_site_data_is_never_guessed():
    with pytest.raises(InputError, match=r"S1 is missing.*--set site\.s1=") as caught:
        require_site(settings_from_data({"site": {"ss": "0,8", "s1": ""}}))
    assert caught.value.field == "site.s1"


def test_a_missing_project_file_is_refused(tmp_path):
    with pytest.raises(InputError, match="tulangan init"):
        load_settings(tmp_path / "none.toml")


def test_a_written_project_reads_back_equal_and_keeps_its_defaults_as_defaults():
    for text in (CLEAN, '[project]\nname = "a\\"b\\\\c 塔"\n[materials]\nfy = 420'):
        first = parse_settings(text)
        again = parse_settings(project_text(first))
        assert again == first == settings_from_data(settings_data(first))
        assert defaults_used(again) == defaults_used(first)


def test_only_keys_left_open_are_listed_as_defaults():
    used = {d.key: d.value for d in defaults_used(load_settings(None, ["materials.fy=420"]))}
    assert used["materials.fyt"] == 420
    assert used["loads.floor_live"] is None
    assert "materials.fy" not in used
    assert "site.ss" not in used


def test_every_key_is_explained_and_in_the_manual():
    assert set(GLOSSARY) == {key for key in ALL_KEYS if not key.startswith("override")}
    manual = (ROOT / "docs/project-file.md").read_text(encoding="utf-8")
    assert [key for key in ALL_KEYS if f"`{key.split('.')[1]}`" not in manual] == []


@pytest.mark.parametrize("language", ["id", "en"])
def test_the_commented_file_sets_nothing_unasked_and_each_comment_can_be_switched_on(language):
    asked = load_settings(None, ["site.ss=0.8", f"project.language={language}"])
    text = commented_project(asked, language, 'A "B"', ["L1\n[site]"], [("column", "K 40/40", 4)])
    assert settings_data(parse_settings(text)) == {
        "project": {"name": 'A "B"', "language": language},
        "site": {"ss": 0.8},
    }
    opened = parse_settings(re.sub(r"(?m)^# (\w+ =|\[\[override\]\]$)", r"\1", text))
    assert opened.analysis == Settings().analysis
    assert "heavy-storage" in text and "dual-SRPMK-special-wall" in text
    assert opened.override[0].type == ("K 40/40",)
    assert defaults_used(opened) == ()


def test_an_override_finds_names_in_any_case_but_a_global_id_only_exactly():
    element = Element("0aB", "K1", "Kolom 40/40", "Lantai 2")
    by_name = parse_settings('[[override]]\ntype = "KOLOM  40/40"\nstorey = "lantai 2"\nfc = 30')
    assert by_name.override_for(element).fc == 30
    assert parse_settings('[[override]]\nguid = "0ab"\nfc = 30').override_for(element).fc is None


@pytest.mark.parametrize(("ss", "s1", "warned"), [(0.4, 0.9, 1), (0.9, 0.4, 0), (0.06, 0.09, 0)])
def test_site_values_that_look_swapped_are_warned_of(ss, s1, warned):
    assert len(list(doubts(settings_from_data({"site": {"ss": ss, "s1": s1}})))) == warned


@pytest.mark.parametrize(
    ("use", "risk", "warned"),
    [("sekolah", "", 1), ("hospital", "III", 1), ("school", "IV", 0), ("office", "", 0)],
)
def test_a_school_or_hospital_below_risk_category_iv_is_warned_of(use, risk, warned):
    building = {"occupancy": use, "risk_category": risk}
    assert len(list(doubts(settings_from_data({"building": building})))) == warned


def test_a_load_that_is_in_range_but_looks_like_kilograms_is_warned_of():
    (notice,) = doubts(load_settings(None, ["loads.roof_live=20", "loads.floor_live=11.97"]))
    assert '"20 kg/m2"' in notice.message.en


def is_read_or_refused(content, sets=()):
    try:
        read = parse_settings(content, sets)
    except InputError as error:
        return "\n" not in str(error) and str(error).endswith(".")
    return parse_settings(project_text(read).encode()) == read


@seeded
@given(st.data(), st.sampled_from(["utf-8", "utf-16", "cp1252"]))
def test_a_damaged_file_is_read_or_refused_in_one_sentence(data, encoding):
    content = CLEAN.encode(encoding)
    for _ in range(data.draw(st.integers(1, 3))):
        at, cut = (
            data.draw(st.integers(0, len(content))),
            data.draw(st.sampled_from([0, 1, 9, 999])),
        )
        piece = data.draw(
            st.binary(max_size=3) | st.text("[]{}\"'\\#=,;.-e0 \n", max_size=4).map(str.encode)
        )
        content = content[:at] + piece + content[at + cut :]
    assert is_read_or_refused(content)


@seeded
@given(
    st.sampled_from(ALL_KEYS),
    st.text(max_size=8)
    | st.text("0123456789.,-+e []x/;kKDm%", max_size=12)
    | st.floats().map(str)
    | st.lists(st.lists(st.floats(), max_size=3), max_size=3).map(str),
)
def test_any_value_for_any_key_is_read_or_refused_in_one_sentence(key, value):
    assert is_read_or_refused(entry(key, value))
    assert is_read_or_refused("", [f"{key}={value}"])
