"""Format a file's bytes, unless it has errors."""

import codecs

from shiftlang.files import codec_of, decode
from shiftlang.language.resolve.gather import Gathered
from shiftlang.language.resolve.needs import DEMAND_KINDS
from shiftlang.language.resolve.resolve import resolve
from shiftlang.language.syntax.format import formatted


def reformatted(data: bytes, name: str, encoding: str | None) -> bytes:
    """Unicode comes out as UTF-8. A code page stays, since a wrong guess must spoil no text."""
    source = decode(data, name, encoding)
    text = formatted(source)
    gathered = Gathered(source, encoding, None)
    if _is_whole(gathered):
        resolve(gathered)
    codec = codecs.lookup(codec_of(data, encoding)).name
    try:
        return text.encode("utf-8" if codec.startswith("utf") else codec)
    except UnicodeError:
        # The mark overrules the code page that was named.
        return text.encode("utf-8-sig")


def _is_whole(gathered: Gathered) -> bool:
    """A file that is less than a whole spec may rely on the one that includes it."""
    is_rota = gathered.of_kind("crews", "staff") and gathered.of_kind("shift")
    return bool((is_rota or gathered.of_kind("template")) and gathered.of_kind(*DEMAND_KINDS))
