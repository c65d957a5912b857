"""The sizes and concretes that TR 082 covers."""

from resistance.errors import OutOfScope

CLAUSE = "TR 082, 2.1"
# TR 082 sets no upper size. This one is well above any anchor rod, and catches a wrong unit.
MAX_DIAMETER_MM = 100.0


def depth_range_mm(diameter_mm: float) -> tuple[float, float]:
    """Least and greatest embedment depth: max(40 mm, 4·d) and 20·d."""
    return max(40.0, 4 * diameter_mm), 20 * diameter_mm


def check_diameter(diameter_mm: float) -> None:
    """Refuse a rod below M6."""
    # "not within" rather than "outside", so that NaN is refused too.
    if not diameter_mm >= 6:
        hint = "; lengths are in mm, not m" if 0 < diameter_mm < 0.1 else ""
        raise OutOfScope("diameter_mm", diameter_mm, f"at least 6 mm, that is M6{hint}", CLAUSE)
    if not diameter_mm <= MAX_DIAMETER_MM:
        raise OutOfScope("diameter_mm", diameter_mm, f"at most {MAX_DIAMETER_MM:g} mm", "Bondfire's limit")


def check_size(diameter_mm: float, hef_mm: float) -> None:
    """Refuse a diameter or an embedment depth outside TR 082."""
    check_diameter(diameter_mm)
    low_mm, high_mm = depth_range_mm(diameter_mm)
    if not low_mm <= hef_mm <= high_mm:
        hint = "; lengths are in mm, not m" if 0 < hef_mm < 2.5 else ""
        limit = f"from {low_mm:g} to {high_mm:g} mm, that is max(40 mm, 4·d) to 20·d{hint}"
        raise OutOfScope("hef_mm", hef_mm, limit, CLAUSE)


def check_concrete(name: str, f_ck_mpa: float) -> None:
    """Refuse a strength class outside TR 082."""
    if not 20 <= f_ck_mpa <= 50:
        raise OutOfScope("concrete", name, "from C20/25 to C50/60", CLAUSE)


def needs_mortar_layer(diameter_mm: float, hole_mm: float) -> bool:
    """Whether the mortar is thicker than 0.25·d, so that the heat model must hold it (TR 082, Note 6)."""
    return (hole_mm - diameter_mm) / 2 > 0.25 * diameter_mm + 1e-9
