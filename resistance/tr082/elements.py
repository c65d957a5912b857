"""The steel that k_fi,s holds for: the footnotes to TR 082, 7.2.1."""

from resistance.errors import OutOfScope
from resistance.grades import Grade

CLAUSE = "TR 082, 7.2.1"
# What the footnotes to 7.2.1 keep from Eq. (7.1), with the number of the footnote.
STANDARD_ELEMENT = "standard"
EXCLUDED_ELEMENTS = {
    "fine-thread": ("a rod without a coarse-pitch thread", 1),
    "internal-thread": ("an internally threaded anchor", 1),
    "friction-welded": ("a rebar tension anchor with a friction weld", 1),
    "weaker-nut": ("a rod whose nut is of a lower grade", 2),
    "coupled-rebar": ("a bar that is loaded through a nut or a coupler", 3),
    "welded-rebar": ("a bar with any weld", 3),
}
# The nominal diameter of these says nothing about the section that fails.
UNKNOWN_SECTION = ("internal-thread", "friction-welded")
# Only these reach A_s·f_uk. Any other may fail earlier, at its nut, coupler or weld.
FULL_STRENGTH = (STANDARD_ELEMENT, "fine-thread")
_REMEDY = "In the ISO 834 fire, use the ETA's resistance, or the stresses of EN 1992-4 Annex D"


def is_covered(grade: Grade, element: str) -> bool:
    """Whether this steel has a k_fi,s."""
    return grade.covered and element == STANDARD_ELEMENT


def check_covered(grade: Grade, element: str = STANDARD_ELEMENT, remedy: str = _REMEDY) -> None:
    """Refuse k_fi,s for the steel that the footnotes to 7.2.1 exclude."""
    remedy = f". {remedy}" if remedy else ""
    if element in EXCLUDED_ELEMENTS:
        what, footnote = EXCLUDED_ELEMENTS[element]
        limit = f"{STANDARD_ELEMENT} for k_fi,s, which does not cover {what}{remedy}"
        raise OutOfScope("element", element, limit, f"{CLAUSE}, footnote {footnote}")
    check_element(element)
    if not grade.covered:
        limit = f"4.6 to 10.9, A4 or a reinforcing bar for k_fi,s{remedy}"
        raise OutOfScope("grade", grade.name, limit, f"{CLAUSE}, footnote 1")


def check_element(element: str) -> None:
    """Refuse a name that is neither the standard element nor one that the footnotes exclude."""
    names = (STANDARD_ELEMENT, *EXCLUDED_ELEMENTS)
    if element not in names:
        raise OutOfScope("element", element, f"one of {', '.join(names)}", CLAUSE)
