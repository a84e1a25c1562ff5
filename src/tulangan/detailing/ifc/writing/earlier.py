"""Takes what an earlier run added out of a file's STEP text, and nothing else."""

import re
from collections.abc import Iterable
from typing import Any

from tulangan.detailing.ifc.emit import OWN_PREFIX

_ENTITY = re.compile(r"^#(\d+)=(.*);\r?$", re.MULTILINE)
_STRING = re.compile(r"'[^']*'")
_REFERENCE = re.compile(r"#(\d+)")
_LIST = re.compile(r"'[^']*'|\((#\d+(?:,#\d+)*)\)")
_OWN_ROOT = re.compile(rf"\w+\('{OWN_PREFIX}")
_ROOT = re.compile(r"\w+\('[\w$]{22}',[#$][^,]*,[$']")
_CONTEXT = "IFCGEOMETRICREPRESENTATION"
# These point at what they describe, and nothing points at them.
_ATTACHED = ("IFCSTYLEDITEM(", "IFCMATERIALDEFINITIONREPRESENTATION(")


def split_text(model: Any) -> tuple[str, dict[int, str]]:
    """The text up to the data, and each entity's text by its number, without the earlier bars."""
    text = model.to_string()
    start = re.search(r"^DATA;\r?\n", text, re.MULTILINE)
    assert start is not None
    entities = {int(number): body for number, body in _ENTITY.findall(text, start.end())}
    if f"('{OWN_PREFIX}" in text:
        _remove_own(entities)
    return text[: start.end()].replace("\r\n", "\n"), dict(sorted(entities.items()))


def _references(body: str) -> list[int]:
    return list(map(int, _REFERENCE.findall(_STRING.sub("", body) if "'" in body else body)))


def _remove_own(entities: dict[int, str]) -> None:
    roots = {number for number, body in entities.items() if _OWN_ROOT.match(body)}
    uses = {number: _references(body) for number, body in entities.items()}
    others = {
        number
        for number, body in entities.items()
        if body.startswith(_CONTEXT) or (number not in roots and _ROOT.match(body))
    }
    _hand_over_containment(entities, uses, roots, others)
    own = _reached(roots, uses, others)
    for number, body in entities.items():
        if body.startswith(_ATTACHED) and _subject(body, uses[number]) in own:
            roots.add(number)
    own = _reached(roots, uses, others)

    # Another program may have put the bars in its own groups and layers since.
    for number in [n for n in entities if n not in own and not own.isdisjoint(uses[n])]:
        body = entities[number]
        if body.startswith(("IFCREL", "IFCPRESENTATIONLAYER")):
            gone = own if body.startswith("IFCPRESENTATIONLAYER") else roots
            shorter = _without(body, gone)
            if shorter is None or not roots.isdisjoint(_references(shorter)):
                roots.add(number)
                own.add(number)
            else:
                entities[number], uses[number] = shorter, _references(shorter)
    kept = _reached((n for n in entities if n not in own), uses, set())
    for number in own - kept:
        del entities[number]


def _subject(body: str, references: list[int]) -> int | None:
    if body.startswith("IFCSTYLEDITEM(#"):
        return references[0]
    return references[-1] if body.startswith(_ATTACHED[1]) else None


def _hand_over_containment(
    entities: dict[int, str], uses: dict[int, list[int]], roots: set[int], others: set[int]
) -> None:
    """Elements that another program added to one of our storey links must keep their storey."""
    for number in sorted(roots):
        body = entities[number]
        if body.startswith("IFCRELCONTAINEDIN") and not others.isdisjoint(uses[number][:-1]):
            entities[number] = body.replace(OWN_PREFIX, OWN_PREFIX[:-1] + "_", 1)
            roots.remove(number)
            others.add(number)


def _reached(starts: Iterable[int], uses: dict[int, list[int]], stops: set[int]) -> set[int]:
    reached = set(starts)
    waiting = list(reached)
    while waiting:
        for number in uses[waiting.pop()]:
            if number not in reached and number not in stops and number in uses:
                reached.add(number)
                waiting.append(number)
    return reached


def _without(body: str, gone: set[int]) -> str | None:
    """The entity with the given numbers taken out of its lists; None if that empties one."""
    emptied = False

    def shorten(match: re.Match[str]) -> str:
        nonlocal emptied
        if match[1] is None:
            return match[0]
        left = [item for item in match[1].split(",") if int(item[1:]) not in gone]
        emptied |= not left
        return f"({','.join(left)})"

    shorter = _LIST.sub(shorten, body)
    return None if emptied else shorter
