"""Member values of published designs and worked examples, each recomputed from the code."""

import math

import numpy as np
import pytest
from placed_steel import area
from pytest import approx

from tulangan.detailing.design.column.hoop_limits import (
    HoopDemand,
    confining_ratio,
    confining_spacing,
)
from tulangan.detailing.design.column.hoop_set import HoopSet
from tulangan.detailing.design.column.layout import even_layout
from tulangan.detailing.design.section import interaction
from tulangan.detailing.design.section.bending import bending
from tulangan.detailing.model.geometry import Section
from tulangan.detailing.sni.sni2847 import (
    anchorage,
    columns,
    deflection,
    flexure,
    seismic,
    shear,
    torsion,
)

IN, KIP, KSI = 25.4, 4448.222, 6.894757
KIP_IN, KIP_FT = KIP * IN, KIP * IN * 12
NEAR = 0.005


def padang(count, bar, fy=400):
    """The office's 300 x 500 beam, with tension steel only."""
    return bending(300, ((418.5, count * area(bar)),), 25, fy)


@pytest.mark.parametrize(
    ("count", "bar", "strength"), [(7, 19, 254.5), (4, 19, 156.3), (4, 16, 113.9), (2, 19, 81.8)]
)
def test_padang_beam_strengths(count, bar, strength):
    assert padang(count, bar).design / 1e6 == approx(strength, rel=NEAR)


def test_padang_sway_shear_is_110_and_not_the_90_7_published():
    hogging, sagging = (padang(n, 19, seismic.OVERSTRENGTH * 400).nominal for n in (7, 4))
    assert (hogging, sagging) == approx((338.1e6, 212.1e6), rel=NEAR)
    assert seismic.sway_shear(hogging, sagging, 5000) == approx(110.0e3, rel=NEAR)


def test_padang_stirrups_give_less_at_the_grade_declared():
    strengths = [shear.steel_shear(2 * area(10), 100, 418.5, fyt) for fyt in (400, 240)]
    assert strengths == approx([262.9e3, 157.8e3], rel=NEAR)


def test_padang_3d16_falls_short_of_its_moment():
    assert padang(3, 16).design / 1e6 == approx(86.8, rel=NEAR)
    assert padang(3, 16).design < 88.45e6


def test_padang_through_bars_and_lap_hoops():
    assert 500 / seismic.THROUGH_BAR_DEPTHS == 25
    assert seismic.beam_lap_spacing(418.5) == 100


def test_surakarta_torsion():
    assert shear.PHI_SHEAR * torsion.threshold_torsion(300, 600, 30) == approx(6.14e6, rel=NEAR)
    assert shear.PHI_SHEAR * torsion.cracking_torsion(300, 600, 30) == approx(24.40e6, rel=NEAR)
    at_s = torsion.hoop_steel(23.567e6, 107100, 420)
    assert at_s == approx(0.411, rel=NEAR)
    assert torsion.longitudinal_steel(at_s, 1440, 420, 420) == approx(592, rel=NEAR)


@pytest.mark.parametrize(
    ("b", "layers", "fc", "fy", "nominal"),
    [
        (300, ((542, 6 * area(16)), (58, 4 * area(16))), 30, 420, 258.1),
        (300, ((542, 4 * area(16)), (58, 6 * area(16))), 30, 420, 175.9),
        (350, ((630.5, 2272), (69.5, 1420)), 24.9, 400, 525.4),
    ],
    ids=["Surakarta", "Surakarta reversed", "Teluk Kuantan"],
)
def test_doubly_reinforced_beams(b, layers, fc, fy, nominal):
    assert bending(b, layers, fc, fy).nominal / 1e6 == approx(nominal, rel=0.01)


def test_surakarta_column_hoops_4d10_at_100_do_not_confine():
    layout = even_layout(Section.rectangle(600, 600), 60, 40, 19, 10)
    assert len(layout.bars) == 32
    hoops = HoopSet(layout, 19, 10, (((0, 3, 5, 8), (0, 3, 5, 8)),))
    need = HoopDemand("SRPMK", 30, 420, 0, 2e6, (0, 0), (0, 0), math.inf, False, 0)
    ratio, (width, steel) = confining_ratio(hoops, need, need.most_axial), hoops.confining
    assert (ratio * width, steel / 100) == approx((3.692, 3.142), rel=NEAR)
    assert confining_spacing(hoops, need) < 100
    # With no cover to lose, the table's second bound is the one left.
    assert seismic.hoop_confinement(520**2, 520**2, 30, 420) * 520 == approx(3.343, rel=NEAR)
    assert seismic.column_end_length(600, 3400) == 600


def test_surakarta_column_in_compression():
    assert 32 * area(19) == approx(9073, rel=NEAR)
    assert columns.most_axial(600**2, 32 * area(19), 30, 420) == approx(6635e3, rel=NEAR)
    assert seismic.special_column_spacing(600, 19, 180) == 114


def _reinforced(b, h, bars, fc):
    outline = Section.rectangle(b * IN, h * IN).outline
    steel = tuple((y * IN, z * IN, amount * IN**2) for y, z, amount in bars)
    return interaction.Reinforced((outline,), steel, fc * KSI, 60 * KSI)


@pytest.mark.parametrize(
    ("c", "pn", "mn"),
    [(13.5, 957.4, 261.33), (10.04, 649.1, 338.54), (7.99, 416.8, 385.81), (5.02, 190.7, 318.61)],
)
def test_structurepoint_tied_column(c, pn, mn, monkeypatch):
    """16 x 16 in. The inch-pound code's beta1 is 0.80 at 5 ksi, and the metric one's 0.804."""
    monkeypatch.setattr(interaction, "beta1", lambda fc: 0.80)
    bars = [(y, z, 1.0) for y in (-5.5, 5.5) for z in (-5.5, -1.8, 1.8, 5.5)]
    section = _reinforced(16, 16, bars, 5)
    axial, moment, *_ = interaction.resultants(section, np.zeros(1), np.array([c * IN]))
    assert (axial.item() / KIP, moment.item() / KIP_FT) == approx((pn, mn), rel=NEAR)
    surface = interaction.surface(section, factored=False)
    assert surface.strength(pn * KIP, 1, 0) / KIP_FT == approx(mn, rel=0.01)
    assert surface.strength(0, 1, 0) / KIP_FT == approx(237.73, rel=NEAR)


def test_structurepoint_tied_column_in_pure_compression():
    section = (256 * IN**2, 8 * IN**2, 5 * KSI, 60 * KSI)
    assert columns.squash_load(*section) / KIP == approx(1534, rel=NEAR)
    assert columns.most_axial(*section) / KIP == approx(797.7, rel=NEAR)


def test_structurepoint_biaxial_column(monkeypatch):
    monkeypatch.setattr(interaction, "beta1", lambda fc: 0.75)
    bars = [(x, y, 0.79) for x in (-5.5, 5.5) for y in (-7.5, -2.5, 2.5, 7.5)]
    section = _reinforced(16, 20, [*bars, (0, 7.5, 0.79), (0, -7.5, 0.79)], 6)
    found = interaction.resultants(section, np.radians([90 - 43.9]), np.array([12.5 * IN]))
    pn, about_y, about_x, strain = (value.item() for value in found)
    assert (pn / KIP, about_x / KIP_FT, about_y / KIP_FT) == approx((425.37, 321.39, 200.77), NEAR)
    assert flexure.strength_reduction(strain, 60 * KSI) == approx(0.6674, rel=NEAR)


def test_structurepoint_slender_column_in_a_braced_frame():
    """Its EI counts the bars. The simpler one that is used here may only be lower."""
    ei, pu = 10.56e6 * KIP * IN**2, 525 * KIP
    buckling = columns.buckling_load(ei, 0.959 * 120 * IN)
    assert buckling / KIP == approx(7871, rel=0.01)
    cm = columns.moment_gradient(0.0)
    assert cm * columns.braced_magnifier(1.0, pu, buckling) == approx(0.66, rel=0.01)
    assert columns.braced_magnifier(cm, pu, buckling) == 1
    assert columns.least_moment(pu, 17 * IN) / KIP_FT == approx(48.56, rel=0.01)
    assert columns.stiffness(3122 * KSI, (17 * IN) ** 4 / 12, 0.4) < ei


def test_sap2000_verification_beam():
    """ACI 318-14 Example 001. The metric 0.17 makes Av/s 1.2 % less."""
    b, d, fc, fy = 10 * IN, 13.5 * IN, 4 * KSI, 60 * KSI
    assert bending(b, ((d, 2.37 * IN**2),), fc, fy).design / KIP_IN == approx(1460.4, rel=NEAR)
    vs = 37.73 * KIP / shear.PHI_SHEAR - shear.concrete_shear(b, d, fc)
    assert vs / shear.steel_shear(1, 1, d, fy) / IN == approx(0.041, rel=0.02)
    assert flexure.least_steel(b, d, fc, fy) / IN**2 == approx(0.45, rel=0.02)


def test_wight_example_7_2_of_shear_and_torsion():
    """The metric constants move Vc and the least Al by up to 4 %."""
    b, h, d, fc, fy = 14 * IN, 24 * IN, 21.5 * IN, 4 * KSI, 60 * KSI
    aoh, ph, tu = 215.25 * IN**2, 62 * IN, 336 * KIP_IN
    at_s, vc = torsion.hoop_steel(tu, aoh, fy), shear.concrete_shear(b, d, fc)
    found = (
        shear.PHI_SHEAR * torsion.threshold_torsion(b, h, fc) / KIP_IN,
        torsion.combined_stress(57 * KIP, tu, b, d, aoh, ph) / KSI * 1000,
        torsion.stress_limit(vc, b, d, fc) / KSI * 1000,
        at_s / IN,
        torsion.hoop_spacing(ph) / IN,
        torsion.longitudinal_steel(at_s, ph, fy, fy) / IN**2,
    )
    assert found == approx((70.5, 326, 474, 0.0204, 7.75, 1.27), rel=0.015)
    av_s = (57 * KIP / shear.PHI_SHEAR - vc) / shear.steel_shear(1, 1, d, fy)
    least = torsion.least_longitudinal_steel(at_s, ph, b, h, fc, fy, fy)
    assert (vc / KIP, av_s / IN, least / IN**2) == approx((38.1, 0.0295, 0.51), rel=0.04)


@pytest.mark.parametrize(("load", "inertia", "sag"), [(0.82, 4337, 0.416), (1.82, 3812, 1.05)])
def test_structurepoint_deflection_of_a_simple_beam(load, inertia, sag):
    b, h, span, ec, w = 12 * IN, 20 * IN, 300 * IN, 3998.5 * KSI, load * KIP / 12 / IN
    cracked = deflection.cracked_inertia(b, 17.561 * IN, 3 * IN**2, ec)
    mcr = deflection.cracking_moment(b, h, 4.35 * KSI)
    effective = deflection.effective_inertia(b * h**3 / 12, cracked, mcr, w * span**2 / 8)
    found = (cracked / IN**4, mcr / KIP_FT, effective / IN**4)
    assert found == approx((3759, 32.98, inertia), rel=0.01)
    assert 5 * w * span**4 / (384 * ec * effective) / IN == approx(sag, rel=0.01)


def test_development_of_a_no_3_bar():
    """From thestructuraltoolbox.com. Both lengths are under their least values, so the formulas
    are read at twice the diameter, and its coated top bar's 1.7 is put for the 1.3 here."""
    db, fy, fc = 0.375 * IN, 40 * KSI, 3 * KSI
    straight = anchorage.development_length(1.99 * db, fy, fc, top=True, confinement=4) / 1.99
    assert straight * 1.7 / 1.3 / IN == approx(11.174, rel=0.015)
    assert anchorage.compression_length(2 * db, fy, fc) / 2 / IN == approx(5.477, rel=0.015)
    assert anchorage.development_length(db, fy, fc, top=True, confinement=4) == 300
    assert anchorage.compression_length(db, fy, fc) == 200


def test_special_beam_and_joint_worked_from_the_formulas():
    """400 x 600 with 5D22 over 3D22, in a 600 x 600 column; no published example was found."""
    hogging, sagging = (bending(400, ((537.5, n * area(22)),), 30, 525).nominal for n in (5, 3))
    assert (hogging, sagging) == approx((487.535e6, 304.235e6), rel=1e-4)
    sway = seismic.sway_shear(hogging, sagging, 5400)
    assert sway == approx(146.624e3, rel=1e-4)
    assert seismic.concrete_shear_lost(sway, 254.624e3, 0, 400 * 600, 30)
    assert seismic.special_hinge_spacing(537.5, 22) == 132
    width, factor = seismic.joint_width(600, 600, 400, 0), seismic.joint_factor((False,) * 4)
    assert seismic.joint_strength(factor, 600 * width, 30) == approx(1676.031e3, rel=1e-4)
    assert anchorage.seismic_hook_length(22, 420, 30) == approx(312.405, rel=1e-4)


def test_a_joint_is_as_strong_as_its_confined_faces_make_it():
    """Tabel 18.8.4.1."""
    faces = [(1, 1, 1, 1), (1, 1, 1, 0), (0, 1, 0, 1), (1, 1, 0, 0), (1, 0, 0, 0)]
    assert [seismic.joint_factor(confined) for confined in faces] == [1.7, 1.2, 1.2, 1.0, 1.0]
