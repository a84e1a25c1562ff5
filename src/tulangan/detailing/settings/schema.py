"""The keys of the project file, in the file's own units (m, mm, kPa, MPa)."""

import unicodedata
from functools import lru_cache, partial
from itertools import pairwise
from typing import Annotated, Literal, Self, get_args

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from tulangan.detailing.model.building import Element
from tulangan.detailing.model.text import Language
from tulangan.detailing.settings import words
from tulangan.detailing.settings.measures import (
    BarSize,
    ConcreteGrade,
    Measure,
    SteelGrade,
    UnfitError,
)
from tulangan.detailing.settings.words import Choice

System = Literal[
    "auto",
    "SRPMK",
    "SRPMM",
    "SRPMB",
    "bearing-special-wall",
    "bearing-ordinary-wall",
    "frame-special-wall",
    "frame-ordinary-wall",
    "dual-SRPMK-special-wall",
    "dual-SRPMK-ordinary-wall",
    "dual-SRPMM-special-wall",
    "dual-SRPMM-ordinary-wall",
    "interactive-ordinary",
]
Occupancy = Literal[
    "office",
    "dwelling",
    "hotel",
    "school",
    "hospital",
    "laboratory",
    "corridor",
    "assembly",
    "restaurant",
    "shop",
    "library",
    "parking",
    "storage",
    "heavy-storage",
]
Role = Literal[
    "beam", "secondary", "tie", "column", "slab", "ground-slab", "wall", "footing", "load", "ignore"
]

SiteClass = Literal["SA", "SB", "SC", "SD", "SE", "SF"]
Risk = Literal["I", "II", "III", "IV"]
Edition = Literal[2019, 2012]
Exposure = Literal["B", "C", "D"]
Procedure = Literal["modal", "static"]
Ties = Literal["hoops", "spiral"]
Sheet = Literal["A1", "A3"]
Box = tuple[float, float, float, float]
Pairs = tuple[tuple[float, float], ...]


def _number(unit: str, least: float, most: float) -> BeforeValidator:
    return BeforeValidator(Measure(unit, least, most).read)


def _choice(literal: object, names: words.Names | None = None, filler: str = "") -> BeforeValidator:
    return BeforeValidator(Choice(get_args(literal), names or {}, filler).read)


def _pairs(first: Measure, second: Measure) -> BeforeValidator:
    return BeforeValidator(partial(words.read_pairs, first, second))


def _rising(spectrum: Pairs) -> Pairs:
    if len(spectrum) < 2 or any(a[0] >= b[0] for a, b in pairwise(spectrum)):
        raise UnfitError(
            "needs two points or more; list [period, Sa] with the periods rising",
            "memerlukan dua titik atau lebih; tulis [periode, Sa] dengan periode menaik",
        )
    return spectrum


def _redundancy(rho: float) -> float:
    if rho not in (1.0, 1.3):
        raise UnfitError(
            "is not a redundancy factor; write 1.0 or 1.3",
            "bukan faktor redundansi; tulis 1.0 atau 1.3",
        )
    return rho


def _whole(count: float) -> int:
    if not float(count).is_integer():
        raise UnfitError(
            "is not a count; write a whole number", "bukan jumlah; tulis bilangan bulat"
        )
    return int(count)


_SELECTORS = {"guid", "type", "storey", "within"}
_FLOOR_LOADS = {"occupancy", "floor_dead", "floor_live"}
_LAYER = Measure("m", 0.05, 100)
_SIDE = Measure("mm", 70, 5000)
_BAR = BarSize("mm", 6, 57)

Words = Annotated[str, BeforeValidator(words.read_text)]
Selector = Annotated[tuple[str, ...], BeforeValidator(words.read_names)]
Use = Annotated[Occupancy, _choice(Occupancy, words.OCCUPANCY_NAMES, "^gedung")]
Concrete = Annotated[float, BeforeValidator(ConcreteGrade("MPa", 10, 90).read)]
Steel = Annotated[float, BeforeValidator(SteelGrade("MPa", 235, 700).read)]
Bar = Annotated[float, BeforeValidator(_BAR.read)]
BarList = Annotated[tuple[float, ...], BeforeValidator(partial(words.read_sizes, _BAR))]
Pressure = Annotated[float, _number("kPa", 0, 30)]
Stiffness = Annotated[float, _number("", 0.05, 2)]
Switch = Annotated[bool, _choice(Literal[True, False], words.SWITCH_NAMES)]


class Table(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", populate_by_name=True)


class Project(Table):
    name: Words = ""
    language: Annotated[Language, _choice(Language, words.LANGUAGE_NAMES, "^bahasa")] = "id"
    location: Words = ""
    owner: Words = ""
    consultant: Words = ""
    drawn_by: Words = ""
    checked_by: Words = ""
    approved_by: Words = ""
    number: Words = ""
    date: Words = ""
    revision: Words = "0"
    sheet: Annotated[Sheet, _choice(Sheet)] = "A1"


class Site(Table):
    """`spt` and `vs` are [thickness in m, value] by layer; `spectrum` is [period, Sa] pairs."""

    ss: Annotated[float, _number("g", 0.001, 4)] | None = None
    s1: Annotated[float, _number("g", 0.001, 2.5)] | None = None
    site_class: (
        Annotated[
            SiteClass, _choice(SiteClass, words.SITE_CLASS_NAMES, "^(kelas|situs|site|class)+")
        ]
        | None
    ) = Field(default=None, alias="class")
    spt: Annotated[Pairs, _pairs(_LAYER, Measure("", 0, 300))] | None = None
    vs: Annotated[Pairs, _pairs(_LAYER, Measure("m/s", 20, 5000))] | None = None
    tl: Annotated[float, _number("s", 2, 30)] | None = None
    spectrum: (
        Annotated[Pairs, _pairs(Measure("s", 0, 50), Measure("g", 0, 5)), AfterValidator(_rising)]
        | None
    ) = None


class BuildingUse(Table):
    """`base` is an elevation in m; without it the base is found from the geometry."""

    risk_category: Annotated[
        Risk, _choice(Risk, words.RISK_NAMES, "^(kategori|risiko|resiko|risk|category|kr)+")
    ] = "II"
    occupancy: Use = "office"
    edition: Annotated[Edition, _choice(Edition, filler="^(sni)?(1726:?)?")] = 2019
    system: Annotated[System, _choice(System, words.SYSTEM_NAMES)] = "auto"
    redundancy: Annotated[float, _number("", 1, 1.3), AfterValidator(_redundancy)] | None = None
    base: Annotated[float, _number("m", -100, 5000)] | None = None


class Materials(Table):
    """Without `fc`, each element's grade comes from the model."""

    fc: Concrete | None = None
    fy: Steel = 420.0
    fyt: Steel = 420.0
    main_bars: BarList = (13, 16, 19, 22, 25, 29, 32)
    hoop_bars: BarList = (10, 13, 16)
    slab_bars: BarList = (10, 13)
    wall_bars: BarList = (10, 13, 16, 19, 22, 25)
    cover: Annotated[float, _number("mm", 15, 100)] = 40.0
    slab_cover: Annotated[float, _number("mm", 10, 100)] = 20.0
    aggregate: Annotated[float, _number("mm", 8, 50)] = 20.0


class Loads(Table):
    """`wind` is the basic speed in m/s, and `rain` the depth of water on the roof in mm.

    Without `floor_live` or `partitions` the occupancy gives them.
    """

    floor_dead: Pressure = 1.5
    floor_live: Pressure | None = None
    partitions: Pressure | None = None
    roof_dead: Pressure = 1.0
    roof_live: Pressure = 0.96
    rain: Annotated[float, _number("mm", 0, 500)] = 50.0
    perimeter_wall: Annotated[float, _number("kN/m", 0, 60)] = 0.0
    wind: Annotated[float, _number("m/s", 0, 80)] | None = None
    exposure: Annotated[Exposure, _choice(Exposure, filler="^(eksposur|exposure)")] = "B"
    live_reduction: Switch = False


class AnalysisOptions(Table):
    procedure: Annotated[Procedure, _choice(Procedure, words.PROCEDURE_NAMES)] = "modal"
    rigid_zone: Annotated[float, _number("", 0, 1)] = 0.5
    beam_stiffness: Stiffness = 0.35
    column_stiffness: Stiffness = 0.70
    wall_stiffness: Stiffness = 0.35
    torsion_stiffness: Annotated[float, _number("", 0.001, 1)] = 0.2


class Detailing(Table):
    """`grouping` is the extra steel, in per cent, that sharing marks may cost. Stock is in m."""

    grouping: Annotated[float, _number("%", 0, 100)] = 10.0
    stock_length: Annotated[float, _number("m", 6, 24)] = 12.0
    round_columns: Annotated[Ties, _choice(Ties, {"hoops": "hoop, ties, sengkang"})] = "hoops"


class Override(Table):
    """Applies to the elements that match every selector given: `guid`, `type` and `storey`.

    `section` is [b, h], or one number for a diameter or a thickness. `line_load` is dead load on
    a beam in kN/m. `bar` and `hoop` fix diameters, and `bars` the least count in a column or in
    each face of a beam. `within` limits floor loads to the panels whose centre lies in
    [x0, y0, x1, y1], in m on the building's axes.
    """

    guid: Selector = ()
    type: Selector = ()
    storey: Selector = ()
    within: (
        Annotated[Box, BeforeValidator(partial(words.read_box, Measure("m", -2000, 2000)))] | None
    ) = None
    role: Annotated[Role, _choice(Role, words.ROLE_NAMES)] | None = None
    section: (
        Annotated[tuple[float, ...], BeforeValidator(partial(words.read_section, _SIDE))] | None
    ) = None
    fc: Concrete | None = None
    occupancy: Use | None = None
    floor_dead: Pressure | None = None
    floor_live: Pressure | None = None
    line_load: Annotated[float, _number("kN/m", 0, 150)] | None = None
    bar: Bar | None = None
    hoop: Bar | None = None
    bars: Annotated[int, BeforeValidator(_whole), _number("", 2, 120)] | None = None

    @model_validator(mode="after")
    def _within_limits_loads(self) -> Self:
        said = self.model_dump(exclude_none=True, exclude=_SELECTORS)
        if self.within and (other := sorted(said.keys() - _FLOOR_LOADS)):
            raise UnfitError(
                f"has within, which limits only floor loads; give {other[0]} its own override",
                f"memuat within, yang hanya untuk beban lantai; beri {other[0]} override sendiri",
            )
        return self

    def selects(self, element: Element) -> bool:
        return (
            (not self.guid or element.guid in self.guid)
            and (not self.type or plain_name(element.type_name) in map(plain_name, self.type))
            and (not self.storey or plain_name(element.storey) in map(plain_name, self.storey))
        )

    def covers(self, centre: tuple[float, float] | None) -> bool:
        """Whether `within` lets it apply to a panel with that centre, in mm."""
        if self.within is None or centre is None:
            return self.within is None
        x0, y0, x1, y1 = self.within
        return x0 <= centre[0] / 1000 <= x1 and y0 <= centre[1] / 1000 <= y1


_NO_OVERRIDE = Override()


class Settings(Table):
    project: Project = Project()
    site: Site = Site()
    building: BuildingUse = BuildingUse()
    materials: Materials = Materials()
    loads: Loads = Loads()
    analysis: AnalysisOptions = AnalysisOptions()
    detailing: Detailing = Detailing()
    override: tuple[Override, ...] = ()

    def override_for(self, element: Element, centre: tuple[float, float] | None = None) -> Override:
        """All that is said of the element, later entries winning. `centre` is a panel's, in mm."""
        merged = _NO_OVERRIDE
        for entry in self.override:
            if entry.selects(element) and entry.covers(centre):
                said = entry.model_dump(exclude_none=True, exclude=_SELECTORS)
                merged = merged.model_copy(update=said)
        return merged


@lru_cache(maxsize=4096)
def plain_name(name: str) -> str:
    """Types and storeys match whatever their letter case and spacing."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())
