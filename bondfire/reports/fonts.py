"""Fonts for users' text in a script that the bundled DejaVu Sans lacks, such as Chinese."""

import unicodedata
import warnings
from collections.abc import Iterable
from pathlib import Path

from matplotlib import font_manager, get_data_path
from matplotlib.ft2font import FT2Font

BUNDLED_FONTS = Path(get_data_path(), "fonts", "ttf")
_MOST_NAMED = 20


def unbundled(text: str) -> set[str]:
    """The visible characters of a text that the bundled font cannot draw."""
    visible = {c for c in set(text) if not c.isascii() and unicodedata.category(c) not in ("Cc", "Cf")}
    return visible - _drawn(BUNDLED_FONTS / "DejaVuSans.ttf", visible) if visible else set()


def system_fonts_for(text: str, where: str) -> list[Path]:
    """This machine's fonts for what the bundled one lacks. It warns of characters that no font has."""
    missing, chosen = unbundled(text), []
    if not missing:
        return []
    # A "last resort" font claims every character, and draws a box for it.
    paths = [Path(path) for path in font_manager.findSystemFonts() if "lastresort" not in path.lower()]
    drawn = {path: _drawn(path, missing) for path in sorted(paths, key=_plainest_first)}
    while drawn and drawn[best := max(drawn, key=lambda path: len(drawn[path] & missing))] & missing:
        chosen.append(best)
        missing -= drawn[best]
    if missing:
        named = [f"{c} (U+{ord(c):04X})" if c.isprintable() else f"U+{ord(c):04X}" for c in sorted(missing)]
        more = f" and {len(named) - _MOST_NAMED} more" if len(named) > _MOST_NAMED else ""
        warnings.warn(
            f"no font on this machine has {', '.join(named[:_MOST_NAMED])}{more}, so {where} shows boxes "
            "in their place. Install a font for the script, such as one of the Noto family",
            stacklevel=2,
        )
    return chosen


def _plainest_first(path: Path) -> tuple[bool, int, Path]:
    """A family's regular face says so, or has the shortest name."""
    return "regular" not in path.name.lower(), len(path.name), path


def _drawn(path: Path, characters: Iterable[str]) -> set[str]:
    try:
        font = FT2Font(str(path))
    except (OSError, RuntimeError):  # a damaged font is no reason to lose a report
        return set()
    return {c for c in characters if font.get_char_index(ord(c))} if font.scalable else set()
