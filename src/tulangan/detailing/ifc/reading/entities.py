"""Reading entities of a file that may be damaged.

Where every element passes, an attribute is read by its place in the entity, with `get_argument`:
by its name it takes ten times as long.
"""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

# What following a null, dangling or wrongly typed reference raises.
DAMAGE = (AttributeError, TypeError, ValueError, LookupError, RuntimeError, ArithmeticError)

# The places of a product's attributes, which are the same in every schema.
GUID, NAME, OBJECT_TYPE, PLACEMENT, SHAPE = 0, 2, 4, 5, 6


def text_at(entity: Any, place: int) -> str:
    """The attribute if it is text, and else nothing."""
    try:
        value = entity.get_argument(place)
    except DAMAGE:
        return ""
    # A long line may be broken anywhere, even inside a name.
    return value.replace("\r", "").replace("\n", "").strip() if isinstance(value, str) else ""


def links(model: Any, relation: str, source: int, target: int) -> Iterator[tuple[int, Any]]:
    """(id of an entity, the entity that it is related to), passing over null ends.

    `source` and `target` are the places of the relation's two ends.
    """
    for link in model.by_type(relation):
        with suppress(*DAMAGE):
            sources, related = link[source], link[target]
            if hasattr(related, "is_a"):
                for entity in sources if isinstance(sources, tuple) else (sources,):
                    if entity is not None:
                        yield entity.id(), related
