"""The words and rounded figures of a rebar joint's check, the same on the terminal and in the report."""

from bondfire.rebar.case.joint import JointDesign
from bondfire.rebar.case.results import BY_FORCE, TITLES, BarMode, BarResult, RebarCheck, WorstOfBarMode
from bondfire.reports.check_wording import NONE, figures, utilisation
from bondfire.reports.text import figure
from bondfire.rounding import down, up

METHOD = "EN 1992-1-1, 8.4 and 8.7; in fire, CSTB report MRF 18 26076859/B with EN 1992-1-2"
NOT_CHECKED = (
    "shear in the joint",
    "transverse and supplementary reinforcement",
    "the anchorage of the bar in the new concrete",
    "the existing bars and the members themselves",
    "fatigue",
    "seismic design",
)
ROUNDING = "What is needed is rounded up, what is available down, and utilisations up."


def joint_words(result: RebarCheck) -> list[str]:
    """What the user wrote, which a sentence may quote."""
    product = result.design.rules.product
    own = [product.name, product.source, product.compression or "", *product.conditions]
    return [*own, *(one.name for one in result.design.loads)]


def bars(design: JointDesign) -> str:
    """The bars in one phrase."""
    bar = design.case.bar
    apart = f" at {figure(design.case.spacing_mm, 1)} mm" if design.case.spacing_mm else ""
    return f"{bar.count} × Ø{figure(bar.diameter_mm)}{apart}"


def joint(design: JointDesign) -> str:
    """The bars, their length and cover, and the member."""
    case = design.case
    how, member = ("lapped", "slab") if case.kind == "lap" else ("anchored", "wall")
    return (
        f"{bars(design)}, {how} {figure(case.bar.length_mm)} mm "
        f"with a cover of {figure(case.bar.cover_mm)} mm, "
        f"in a {member} of {case.member.concrete}, {figure(case.member.thickness_mm)} mm thick"
    )


def compared(mode: BarMode | WorstOfBarMode) -> tuple[str, str]:
    """What is needed and what is available, each with its unit."""
    if mode.status == "not verified":
        return NONE, NONE
    if mode.available_mm is None:
        action, resistance, _ = figures(mode)
        return f"{action} kN", f"{resistance} kN"
    decimals = 1 if mode.available_mm % 1 else 0
    needed = "∞" if mode.needed_mm is None else f"{up(mode.needed_mm, decimals)} mm"
    return needed, f"{down(mode.available_mm, decimals)} mm"


def depends_on_load(result: RebarCheck, mode: str) -> bool:
    """The minimum length of an anchorage follows the sign of the force."""
    signs = {one.n_kn < 0 for one in result.results}
    return mode in BY_FORCE or (mode == "minimum_length" and result.kind == "anchorage" and len(signs) > 1)


def envelope_rows(result: RebarCheck) -> list[tuple[str, str, WorstOfBarMode]]:
    """Title, load and worst result: of the force's modes in each situation, and of every limit once."""
    rows = [
        (f"{TITLES[one.mode]}, {one.situation}", one.load + f", {one.minutes:g} min" * bool(one.minutes), one)
        for one in result.envelope
        if one.mode in BY_FORCE
    ]
    for name in TITLES:
        if name not in BY_FORCE and (found := [one for one in result.envelope if one.mode == name]):
            one = max(found, key=lambda one: one.utilisation or 0)
            is_assumed = name == "edge_cover" and result.design.place.wall_cover_mm is None
            title = TITLES[name] + ", assumed" * is_assumed
            rows.append((title, one.load if depends_on_load(result, name) else "any", one))
    return rows


def what_governs(result: RebarCheck) -> str:
    """The load, time, mode and utilisation, in one sentence."""
    one = result.governing
    among = " among the modes verified" if gaps(result) else ""
    when = f"{one.minutes:g} min of fire" if one.minutes else "ambient"
    under = f"{one.load}, {when}, " if depends_on_load(result, one.mode) else ""
    value = "no resistance left" if one.utilisation is None else f"utilisation {up(one.utilisation)}"
    return f"Governing{among}: {under}{TITLES[one.mode]}, {value}."


def lengths(result: RebarCheck) -> str:
    """The length that is needed, and the hole."""
    drill = f"The holes are {figure(result.embedment_mm)} mm deep."
    return f"Length needed: {result.needed_length_mm:g} mm. {drill}" if result.needed_length_mm else drill


def gaps(result: RebarCheck) -> list[str]:
    """Each reason why a load could not pass, even where it fails anyway."""
    return list(dict.fromkeys(gap for one in result.results for gap in one.not_verified))


def outcome(one: BarResult) -> str:
    """The status of one load at one time, and what governs it."""
    mode = one.modes[one.governing]
    value = "no resistance left" if mode.utilisation is None else utilisation(mode)
    among = " among the modes verified" if one.not_verified else ""
    return f"{one.status}. Governing{among}: {TITLES[one.governing]}, {value}."


def force(one: BarResult) -> str:
    """The force, and in fire the temperature."""
    heat = "" if one.temperature_c is None else f" The bar reaches {up(one.temperature_c, 0)} °C."
    return f"{figure(abs(one.n_kn))} kN of {'compression' if one.n_kn < 0 else 'tension'} in one bar.{heat}"


def remarks(one: BarResult) -> list[str]:
    """Why a mode has no finite utilisation."""
    spent = (name for name, mode in one.modes.items() if mode.status == "fails" and mode.reason)
    return [
        *(f"Fails, {TITLES[name]}: {one.modes[name].reason}." for name in spent),
        *(f"No check of {TITLES[name]}: {why}." for name, why in one.waived.items()),
    ]
