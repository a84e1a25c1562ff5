"""Which elements each `[[override]]` selects. One that would do nothing is refused."""

from collections.abc import Sequence

from tulangan.detailing.errors import InputError
from tulangan.detailing.model.building import Element
from tulangan.detailing.model.frame import Frame
from tulangan.detailing.model.text import Text
from tulangan.detailing.settings.schema import Override, Settings, plain_name
from tulangan.detailing.settings.words import nearest

_SLABS = (("slab",), Text("suspended slabs", "pelat lantai"))
# The keys that only some kinds of member take, with those kinds.
_TAKEN_BY = {
    "occupancy": _SLABS,
    "floor_dead": _SLABS,
    "floor_live": _SLABS,
    "line_load": (("beam",), Text("beams", "balok")),
    "bars": (("beam", "column"), Text("beams and columns", "balok dan kolom")),
    "hoop": (
        ("beam", "column", "wall"),
        Text("beams, columns and walls", "balok, kolom, dan dinding"),
    ),
}


def overrides_by_guid(elements: Sequence[Element], settings: Settings) -> dict[str, Override]:
    """The role and f'c said of each element. Refuses a selector that matches nothing."""
    said = dict.fromkeys((element.guid for element in elements), Override())
    known = {
        "type": {plain_name(e.type_name): e.type_name for e in elements},
        "storey": {plain_name(e.storey): e.storey for e in elements},
    }
    for number, (entry, chosen) in enumerate(selections(elements, settings), 1):
        for guid in entry.guid:
            if guid not in said:
                raise _unmatched(number, "guid", guid, None)
        for key, names in known.items():
            for name in getattr(entry, key):
                if plain_name(name) not in names:
                    raise _unmatched(number, key, name, nearest(name, sorted(names.values())))
        if not chosen and elements:
            raise InputError(
                Text(
                    f"No element matches all the selectors of [[override]] {number}; remove one.",
                    f"Tidak ada elemen yang cocok dengan semua pemilih [[override]] {number}; "
                    "hapus salah satunya.",
                ),
                "override",
            )
        update = entry.model_dump(include={"role", "fc"}, exclude_none=True)
        for guid in chosen if update and entry.within is None else ():
            said[guid] = said[guid].model_copy(update=update)
    return said


def _unmatched(number: int, key: str, value: str, near: str | None) -> InputError:
    advice = (
        Text(f"did you mean {near!r}?", f"maksud Anda {near!r}?")
        if near
        else Text("`tulangan inspect` shows what it holds.", "lihat isinya di `tulangan inspect`.")
    )
    entry, said = f"[[override]] {number}", f"{key} = {value!r}"
    message = Text(
        f"{entry} has {said}, which no element of the model has; {advice.en}",
        f"{entry} memuat {said}, yang tidak ada pada model; {advice.id}",
    )
    return InputError(message, f"override.{key}")


def selections(elements: Sequence[Element], settings: Settings) -> list[tuple[Override, set[str]]]:
    """Each entry with the GlobalIds that it selects; sizing may list thousands of them."""
    by_guid = {element.guid: element for element in elements}
    selections = []
    for entry in settings.override:
        listed = [by_guid[g] for g in entry.guid if g in by_guid] if entry.guid else elements
        rest = entry.model_copy(update={"guid": ()})
        selections.append((entry, {element.guid for element in listed if rest.selects(element)}))
    return selections


def require_effect(frame: Frame, settings: Settings) -> None:
    """A load that lands on nothing would leave the building to pass without it."""
    for number, entry in enumerate(settings.override, 1):
        keys = [key for key in _TAKEN_BY if getattr(entry, key) is not None]
        selected = _kinds_selected(entry, frame) if keys else set()
        for key in keys:
            kinds, names = _TAKEN_BY[key]
            if selected.isdisjoint(kinds):
                raise _without_effect(number, entry, key, names)


def _kinds_selected(entry: Override, frame: Frame) -> set[str]:
    elements = {
        "beam": (element for span in frame.spans for element in span.elements),
        "column": (element for lift in frame.lifts for element in lift.elements),
        "wall": (element for pier in frame.piers for element in pier.elements),
        "slab": (p.element for p in frame.panels if entry.covers(p.outline.centroid.coords[0])),
    }
    return {kind for kind, each in elements.items() if any(map(entry.selects, each))}


def _without_effect(number: int, entry: Override, key: str, kinds: Text) -> InputError:
    if entry.within:
        message = Text(
            f"The {key} of [[override]] {number} would load nothing, as no slab panel that it "
            "selects has its centre in `within`; give that in m on the building's own axes.",
            f"{key} pada [[override]] {number} tidak membebani apa pun, karena tidak ada panel "
            "pelat terpilih yang pusatnya di dalam `within`; isi dalam m pada sumbu bangunan.",
        )
        return InputError(message, "override.within")
    message = Text(
        f"The {key} of [[override]] {number} is for {kinds.en}, but it selects none that is "
        "designed; change its selectors, or remove the key.",
        f"{key} pada [[override]] {number} berlaku untuk {kinds.id}, tetapi tidak satu pun yang "
        "didesain terpilih; ubah pemilihnya, atau hapus kuncinya.",
    )
    return InputError(message, f"override.{key}")
