"""New entities as STEP text: far faster than making each through the library."""

import hashlib
import re
from binascii import b2a_base64
from collections.abc import Iterable
from functools import lru_cache
from itertools import count

# Every GlobalId that is made here starts so, which is how a later run knows its own work.
OWN_PREFIX = "2Tulng"

_BASE64 = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"
_GUID_DIGITS = bytes.maketrans(_BASE64, _BASE64[52:62] + _BASE64[:52] + b"_$")
_NOT_PLAIN = re.compile(r"[^\x20-\x7e]+")
_LABEL_LENGTH = 255


class Entities:
    """Numbers entities from `first` on. A reference is text such as "#12"."""

    def __init__(self, first: int) -> None:
        self.lines: list[str] = []
        self._numbers = count(first)
        self._shared: dict[str, str] = {}

    def add(self, body: str) -> str:
        reference = f"#{next(self._numbers)}"
        self.lines.append(f"{reference}={body};\n")
        return reference

    def shared(self, body: str) -> str:
        """As `add`, but equal entities are written once."""
        reference = self._shared.get(body)
        if reference is None:
            reference = self._shared[body] = self.add(body)
        return reference


def guid(key: str) -> str:
    """A quoted GlobalId that depends on the key alone."""
    digest = hashlib.blake2b(key.encode(errors="replace"), digest_size=12).digest()
    return f"'{OWN_PREFIX}{b2a_base64(digest, newline=False).translate(_GUID_DIGITS).decode()}'"


def real(value: float, decimals: int = 6) -> str:
    text = f"{value:.{decimals}f}".rstrip("0")
    return "0." if text == "-0." else text


def reals(values: Iterable[float], decimals: int) -> str:
    return f"({','.join([real(value, decimals) for value in values])})"


def listed(references: Iterable[str]) -> str:
    return f"({','.join(references)})"


def quoted(text: str) -> str:
    text = text.replace("\\", "\\\\").replace("'", "''")
    return f"'{_NOT_PLAIN.sub(lambda run: escaped(run[0]), text)}'"


@lru_cache(maxsize=4096)
def label(text: str) -> str:
    return quoted(text[:_LABEL_LENGTH])


def escaped(text: str) -> str:
    """Any letters as STEP writes those that are not ASCII."""
    width, encoding = (4, "utf-32-be") if max(text) > "\uffff" else (2, "utf-16-be")
    return f"\\X{width}\\{text.encode(encoding, 'replace').hex().upper()}\\X0\\"
