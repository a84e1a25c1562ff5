"""Numbers for distinct values, so that what is alike is worked out once."""

from collections.abc import Hashable, Iterable, Sequence
from typing import TypeVar

_Value = TypeVar("_Value", bound=Hashable)


def numbered(values: Iterable[_Value]) -> tuple[list[int], list[_Value]]:
    """The number of each value, and the distinct values in the order in which they appear."""
    numbers: dict[_Value, int] = {}
    return [numbers.setdefault(value, len(numbers)) for value in values], list(numbers)


def numbered_objects(objects: Sequence[_Value]) -> tuple[list[int], list[_Value]]:
    """As `numbered`, but an object that appears many times is hashed only once."""
    ids = list(map(id, objects))
    distinct = dict(zip(ids, objects, strict=True))
    numbers, values = numbered(distinct.values())
    by_id = dict(zip(distinct, numbers, strict=True))
    return [by_id[key] for key in ids], values
