"""Whatever is done to a model or its settings, the whole job gives a result or a refusal."""

import random
import re

import pytest
from damaged_files import damaged
from small_job import PROJECT, write_hut

import tulangan

NUMBER = re.compile(r"(?<=[(,])-?\d+\.\d*(?=[,)])")
# The ends of each range, and the rarer choices.
EXTREMES = {
    "site.ss": (0.001, 4),
    "site.s1": (0.001, 2.5),
    "site.class": ("SA", "SE"),
    "site.tl": (2, 30),
    "building.risk_category": ("I", "IV"),
    "building.occupancy": ("heavy-storage", "parking"),
    "building.edition": (2012,),
    "building.system": ("SRPMB", "SRPMM", "bearing-special-wall", "dual-SRPMK-special-wall"),
    "building.base": (-100, 1, 3.5),
    "materials.fc": (10, 90),
    "materials.fy": (235, 700),
    "materials.fyt": (235, 700),
    "materials.main_bars": (6, 57),
    "materials.hoop_bars": (6, 57),
    "materials.slab_bars": (6, 57),
    "materials.cover": (15, 100),
    "materials.slab_cover": (10, 100),
    "materials.aggregate": (8, 50),
    "loads.roof_dead": (0, 30),
    "loads.roof_live": (0, 30),
    "loads.rain": (0, 500),
    "loads.perimeter_wall": (60,),
    "loads.wind": (0, 80),
    "loads.live_reduction": ("true",),
    "analysis.procedure": ("static",),
    "analysis.rigid_zone": (0, 1),
    "analysis.beam_stiffness": (0.05, 2),
    "analysis.column_stiffness": (0.05, 2),
    "analysis.torsion_stiffness": (0.001, 1),
    "detailing.grouping": (0, 100),
    "detailing.stock_length": (6, 24),
    "detailing.round_columns": ("spiral",),
}
TYPES = ("Kolom 500 x 500", "Balok 300 x 450", "Pelat 130")
OVERRIDES = (
    *(
        f"role = {role}"
        for role in ("secondary", "tie", "column", "slab", "wall", "load", "ignore")
    ),
    *(f"section = {size}" for size in ("70", "400", "[70, 70]", "[100, 1500]", "[1500, 150]")),
    "bars = 2",
    "bars = 40",
    "bar = 57",
    "hoop = 25",
    "line_load = 150",
)


@pytest.fixture(scope="module")
def text(tmp_path_factory):
    return write_hut(tmp_path_factory.mktemp("hut") / "hut.ifc").read_text()


def distorted(text, rng):
    """Still valid IFC, but with sizes and places that nobody meant."""
    for _ in range(rng.choice((1, 2, 4))):
        found = rng.choice(list(NUMBER.finditer(text)))
        wrong = float(found[0]) * rng.choice((-1, 0.1, 0.5, 3)) + rng.choice((0, 0, 0.5, 300))
        text = f"{text[: found.start()]}{wrong:.3f}{text[found.end() :]}"
    return text


def extreme(rng):
    keys = rng.sample(sorted(EXTREMES), rng.choice((1, 3, 6)))
    override = f'[[override]]\ntype = "{rng.choice(TYPES)}"\n{rng.choice(OVERRIDES)}\n'
    return PROJECT + override * (rng.random() < 0.4), [
        f"{k}={rng.choice(EXTREMES[k])}" for k in keys
    ]


def outcome(text, folder, seed, only):
    rng = random.Random(seed)
    harm = (damaged, distorted, None)[seed % 3]
    (folder / "model.ifc").write_text(harm(text, rng) if harm else text)
    try:
        settings = tulangan.parse_settings(*((PROJECT,) if harm else extreme(rng)))
        job = tulangan.run_job(folder / "model.ifc", settings, folder / "out", only)
    except tulangan.InputError as refusal:
        assert "\n" not in str(refusal)
        return "refused"
    if job.status == "pass":
        elements = job.results["elements"]
        assert all(e["checks"] or (e["status"] == "other" and e["reason"]) for e in elements)
        assert all(check["ok"] for element in elements for check in element["checks"])
    return job.status


@pytest.mark.parametrize(
    ("seeds", "only"),
    [
        (range(6), ["ifc", "bbs"]),
        pytest.param(range(6, 60), ["ifc", "bbs"], marks=pytest.mark.slow),
        pytest.param(range(60, 69), None, marks=pytest.mark.slow),
    ],
)
def test_a_damaged_model_or_extreme_settings_never_break_the_job(text, tmp_path, seeds, only):
    found = []
    for seed in seeds:
        print("seed", seed)
        found.append(outcome(text, tmp_path, seed, only))
    assert found.count("refused") < len(found) / 2
