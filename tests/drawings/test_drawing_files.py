import io
import re
from collections import Counter
from dataclasses import replace
from itertools import chain

import ezdxf
import pytest
from ezdxf.lldxf.tagger import ascii_tags_loader
from ezdxf.lldxf.tags import group_tags
from pypdf import PdfReader
from sheet_audit import plot_set

from tulangan.detailing.model.check import Check, Rule
from tulangan.detailing.model.text import Text
from tulangan.detailing.outcomes import REVIEW
from tulangan.drawings.build import write_drawings
from tulangan.drawings.drawing_set import drawing_set
from tulangan.drawings.sheet.primitives import Label

BROKEN = Check(Rule("test.shear", "22.5.1", Text("Shear", "Geser"), "N", True), 2.0, 1.0)
REFUSAL = "TIDAK UNTUK PELAKSANAAN"


def strips(result):
    sheets = (sheet for sheets in drawing_set(result).values() for sheet in sheets)
    return {s.number: " ".join(i.text for i in s.border if isinstance(i, Label)) for s in sheets}


@pytest.fixture(scope="module")
def beams(folder):
    return ezdxf.readfile(folder / "drawings" / "S3-beams.dxf")


def test_no_text_overlaps_leaves_its_frame_or_prints_under_2_mm(plotted):
    sheets, faults = plotted
    assert faults == []
    assert {number[:2] for number in sheets} == {"S0", "S1", "S2", "S3", "S4", "S5", "S7"}


def test_a_set_that_passes_asks_for_a_signature_and_bears_no_stamp(plotted):
    for sheet in plotted[0].values():
        assert REVIEW.id in sheet.words
        assert "PELAKSANAAN" not in sheet.words
        assert "GAGAL" not in sheet.words


def test_the_drawing_list_names_every_sheet(plotted):
    listed = {text for number, s in plotted[0].items() if number < "S1" for text, _, _ in s.texts}
    assert set(plotted[0]) <= listed


def test_the_dxf_is_in_millimetres_at_full_size(beams):
    assert beams.units == ezdxf.units.MM
    lengths = {round(d.get_measurement()) for d in beams.query("DIMENSION")}
    assert {5000, 4500, 5000 - 550, 300, 500} <= lengths


def test_every_layer_style_and_linetype_in_use_is_defined(beams):
    entities = [entity for block in beams.blocks for entity in block]
    assert all(e.dxf.layer in beams.layers for e in entities)
    assert all(e.dxf.style in beams.styles for e in entities if e.dxftype() == "TEXT")
    assert all(d.dxf.dimstyle in beams.dimstyles for d in beams.query("DIMENSION"))
    assert all(layer.dxf.linetype in beams.linetypes for layer in beams.layers)
    assert (
        beams.layers.get("S-RBAR-MAIN").dxf.lineweight > beams.layers.get("S-GRID").dxf.lineweight
    )


def test_the_dxf_opens_on_its_content(beams):
    (view,) = beams.viewports.get_config("*Active")
    low, high = beams.header["$EXTMIN"], beams.header["$EXTMAX"]
    assert all(low[i] < view.dxf.center[i] < high[i] for i in (0, 1))
    assert 1000 < view.dxf.height < 2 * max(high[0] - low[0], high[1] - low[1])


def test_the_header_letters_dimensions_for_the_elevations_scale(beams):
    assert beams.header["$DIMTXT"] * beams.header["$DIMSCALE"] == 2.0 * 50
    assert beams.header["$DIMSTYLE"] in beams.dimstyles


def test_each_view_has_a_locked_viewport_with_a_number_of_its_own(beams):
    main, *views = beams.layouts.get("S3-01").viewports()
    assert [port.dxf.id for port in (main, *views)] == list(range(1, len(views) + 2))
    assert views and all(port.dxf.flags & ezdxf.const.VSF_VIEWPORT_ZOOM_LOCKING for port in views)


def test_what_repeats_is_a_block(beams):
    uses = Counter(insert.dxf.name.split("-")[0] for insert in beams.query("INSERT"))
    defined = Counter(block.name.split("-")[0] for block in beams.blocks)
    assert all(uses[name] > defined[name] > 0 for name in ("HOOP", "DOT", "CUT"))


@pytest.mark.parametrize("name", ["S1-framing-plans", "S3-beams"])
def test_our_records_hold_all_that_ezdxf_writes_for_them_in_its_order(folder, name):
    """ezdxf leaves out values that equal their default, so its tags are some of ours."""

    def records(text):
        groups = group_tags(ascii_tags_loader(io.StringIO(text)))
        return {
            tags[1].value: [t.code for t in tags]
            for tags in groups
            if tags[1:] and tags[1].code == 5
        }

    path, again = folder / "drawings" / f"{name}.dxf", io.StringIO()
    document = ezdxf.readfile(path)
    handles = [entity.dxf.handle for block in document.blocks for entity in block]
    document.write(again)
    ours, theirs = records(path.read_text(encoding="utf-8")), records(again.getvalue())
    assert max(int(handle, 16) for handle in ours) < int(document.header["$HANDSEED"], 16)
    for handle in handles:
        codes = iter(ours[handle])
        assert all(code in codes for code in theirs[handle]), document.entitydb[handle]


def test_the_pdf_has_the_same_sheets_as_vectors_with_its_fonts_embedded(folder, plotted):
    reader = PdfReader(folder / "drawings.pdf")
    assert [item.title.split()[0] for item in reader.outline] == list(plotted[0])
    for page, sheet in zip(reader.pages, plotted[0].values(), strict=True):
        assert round(page.mediabox.width / 72 * 25.4) == 841
        assert "/XObject" not in page["/Resources"]
        for font in page["/Resources"]["/Font"].values():
            assert "/FontFile2" in font["/FontDescriptor"]
        shown = sum(operator == b"Tj" for _, operator in page.get_contents().operations)
        assert shown == len(sheet.texts)


def test_the_same_result_gives_the_same_pdf_and_only_what_is_asked_for(result, folder, tmp_path):
    entries = write_drawings(result, tmp_path, dxf=False, pdf=True)
    assert [path.name for path in tmp_path.iterdir()] == ["drawings.pdf"]
    assert (tmp_path / "drawings.pdf").read_bytes() == (folder / "drawings.pdf").read_bytes()
    assert all((folder / entry.file).is_file() for entry in entries)


def test_a_failing_beam_is_marked_and_stamps_only_the_sheets_that_show_it(result):
    spans = list(result.design.spans)
    spans[0] = replace(spans[0], checks=(BROKEN,))
    files = drawing_set(replace(result, design=replace(result.design, spans=tuple(spans))))
    stamped = set()
    for sheet in (sheet for sheets in files.values() for sheet in sheets):
        words = [i.text for view, _ in sheet.page.views for i in view.items if isinstance(i, Label)]
        refused = REFUSAL in " ".join(i.text for i in sheet.border if isinstance(i, Label))
        assert refused == (f"* GAGAL: Geser (22.5.1): {spans[0].mark}" in words)
        stamped |= {sheet.number[:2]} if refused else set()
    assert stamped - {"S4"} == {"S0", "S1", "S3"}


def test_a_joint_detail_that_shows_a_failing_beam_is_stamped(result):
    spans = tuple(replace(span, checks=(BROKEN,)) for span in result.design.spans)
    assert REFUSAL in strips(replace(result, design=replace(result.design, spans=spans)))["S4-01"]


def test_a_failing_building_and_changed_sections_stamp_every_sheet(result):
    building = replace(result.building, resized=frozenset({"a", "b"}))
    changed = replace(
        result, building=building, analysis=replace(result.analysis, checks=(BROKEN,))
    )
    for words in strips(changed).values():
        assert REFUSAL in words
        assert "DIMENSI BERBEDA DARI MODEL" in words


@pytest.mark.parametrize(
    ("language", "foreign"),
    [
        ("en", "dan yang pada dari lihat buah balok kolom pelat tulangan sengkang skala denah"),
        ("id", "and the of see with grid beam column slab bars hoops scale plan lap top bottom"),
    ],
)
def test_no_word_of_the_other_language_is_left(result, with_project, language, foreign):
    sheets = [
        s for own in drawing_set(with_project(result, language=language)).values() for s in own
    ]
    items = [i for s in sheets for i in chain(s.border, *(v.items for v, _ in s.page.views))]
    words = {
        word for i in items if isinstance(i, Label) for word in re.findall(r"\w+", i.text.lower())
    }
    assert words & set(foreign.split()) == set()


def test_english_a3_sheets_keep_odd_names_as_text(result, with_project, tmp_path):
    names = ["屋面标高 \\P{\\H9;x}", "50%%d \\U+0041 ^J", "Этаж\n<2>/:;*?\ud800 طابق"]
    levels = tuple(replace(v, name=n) for v, n in zip(result.frame.levels, names, strict=True))
    grids = tuple(replace(grid, label=f"轴{grid.label}*") for grid in result.frame.grids)
    odd = replace(result, frame=replace(result.frame, levels=levels, grids=grids))
    odd = with_project(odd, language="en", sheet="A3", name="Café 学校\r\n  0\nEOF")
    write_drawings(odd, tmp_path, dxf=True, pdf=True)
    sheets, faults = plot_set(tmp_path)
    assert faults == []
    words = " ".join(sheet.words for sheet in sheets.values()).replace("\u200d", "")
    for kept in (*names[:2], "Этаж <2>/:;*? طابق", "Café 学校 0 EOF", "BEAM SCHEDULE"):
        assert kept in words
    assert "BALOK" not in words
    first = PdfReader(tmp_path / "drawings.pdf").pages[0]
    assert round(first.mediabox.width / 72 * 25.4) == 420
    assert "Café XueXiao 0 EOF" in first.extract_text()
