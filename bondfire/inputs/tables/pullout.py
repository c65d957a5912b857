"""A laboratory's sheet of heated pull-out tests."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from bondfire.errors import InputError
from bondfire.files import StrPath
from bondfire.inputs.fields import DIAMETER, TEST_STRENGTH, TEST_TEMPERATURE, Within
from bondfire.inputs.tables import headers
from bondfire.inputs.tables.headers import Column
from bondfire.inputs.tables.reader import SheetRow, read_table
from bondfire.inputs.values import items_of, shown
from resistance.fitting import bond_strength_mpa, weighted_temperature_c

MAX_TESTS = 2000
_THERMOCOUPLE = rf"(?:{headers.TEMPERATURE})?(?:tc|te|thermocouple|thermoelement)|{headers.TEMPERATURE}"
_AT_FAILURE = "failure|fail|test|versagens?|bruch|pruf|versuchs|rupture|ruine|essai|rottura"
_TEST = "test|specimen|sample|versuchs?|probe|prufung|essai|eprouvette|prova|ensayo"
_NUMBER = "no|nr|number|nummer|numero|id"
_COLUMNS = (
    Column(
        "test_no", rf"(?:{_TEST})(?:n|{_NUMBER})?|(?:lfd)?(?:{_NUMBER})(?:(?:de?|del)?(?:{_TEST}))?|#", None
    ),
    Column("tc1_c", rf"(?:{_THERMOCOUPLE})1", TEST_TEMPERATURE),
    Column("tc2_c", rf"(?:{_THERMOCOUPLE})2", TEST_TEMPERATURE),
    Column("further thermocouple", rf"(?:{_THERMOCOUPLE})[3-9]", None, repeats=True),
    Column(
        "temperature_c",
        headers.named(
            headers.TEMPERATURE_NOUNS,
            f"{_AT_FAILURE}|bond|weighted|mortar|resin|mortel|verbund|gewichtete|resine|ponderee",
            headers.TEMPERATURE_SYMBOLS,
        ),
        TEST_TEMPERATURE,
    ),
    Column(
        "load_kn",
        headers.named(
            "load|force|last|kraft|charge|effort|carico|carga",
            f"{_AT_FAILURE}|applied|sustained|pullout|tension|tensile|dauer|zug|aufgebrachte|appliquee?"
            "|traction|applicato",
            "(?-i:N|F)|[nf](?:u|max|test|sust?)",
        ),
        Within(0.01, 3000, "kN"),
        vague="n",  # which also heads a column of test numbers
    ),
    Column("diameter_mm", headers.DIAMETER, DIAMETER),
    Column("embedment_mm", rf"{headers.EMBEDMENT}|length|depth|l", Within(20, 3000, "mm")),
    Column(
        "bond_strength_mpa",
        headers.named(
            "strength|stress|bondresistance|verbund(?:spannung|festigkeit)|(?:contrainted|resistanced)?adherence",
            f"{_AT_FAILURE}|bond",
            "fbm?|tau|τ",
        ),
        TEST_STRENGTH,
    ),
)
_LOAD_KEYS = frozenset({"load_kn", "diameter_mm", "embedment_mm"})
_NEEDS = ("temperature_c or tc1_c + tc2_c", "bond_strength_mpa or load_kn + diameter_mm + embedment_mm")


@dataclass(frozen=True)
class PullOut:
    """One test, with any doubt that its own row raises."""

    test_no: str
    temperature_c: float
    bond_strength_mpa: float
    doubts: tuple[str, ...] = ()


def read_tests(path: StrPath) -> tuple[tuple[PullOut, ...], tuple[str, ...]]:
    """The tests of a sheet, and notes on how it was read. Unnumbered tests count from 1."""
    table = read_table(path, _COLUMNS, _NEEDS, max_rows=MAX_TESTS)
    has_loads = set(table.headings) >= _LOAD_KEYS
    tests: dict[str, PullOut] = {}
    notes = list(table.notes)
    for count, row in enumerate(table.rows, 1):
        number = row.texts.get("test_no", "") if "test_no" in table.headings else str(count)
        number = re.sub(r"^([0-9]+)[.,]0$", r"\1", number)
        if not 0 < len(number) <= 40 or _same(number) in tests:
            raise InputError(f"{row.place}: the test number {shown(number)} must be given, short and unique")
        from_load = has_loads and ("load_kn" in row.numbers or "bond_strength_mpa" not in row.numbers)
        if has_loads and not from_load:
            notes.append(f"Test {number} has no load, so its stated strength is used.")
        tests[_same(number)] = _test(row, number, from_load)
    further = [shown(text) for key, text in table.headings.items() if key.startswith("further")]
    if further and "temperature_c" not in table.headings:
        notes.append(f"Only thermocouples 1 and 2 are weighted, not {' or '.join(further)}.")
    if _LOAD_KEYS & set(table.headings) and not has_loads:
        absent = " or ".join(sorted(_LOAD_KEYS - set(table.headings)))
        notes.append(f"No column was recognised as {absent}, so the stated strengths are used.")
    return tuple(tests.values()), tuple(notes)


def _test(row: SheetRow, number: str, from_load: bool) -> PullOut:
    doubts = []
    if "temperature_c" in row.numbers or not {"tc1_c", "tc2_c"} <= set(row.headings):
        theta_c = row["temperature_c"]
        if {"tc1_c", "tc2_c"} <= set(row.numbers):
            weighted_c = weighted_temperature_c(row["tc1_c"], row["tc2_c"])
            if abs(weighted_c - theta_c) > 2:
                doubts.append(f"its thermocouples give {weighted_c:.0f} °C, not the stated {theta_c:g} °C")
    else:
        theta_c = weighted_temperature_c(row["tc1_c"], row["tc2_c"])
    if not from_load:
        return PullOut(number, theta_c, row["bond_strength_mpa"], tuple(doubts))
    mpa = bond_strength_mpa(
        load_kn=row["load_kn"], diameter_mm=row["diameter_mm"], embedment_mm=row["embedment_mm"]
    )
    try:
        TEST_STRENGTH.check(mpa)
    except ValueError as error:
        raise InputError(
            f"{row.place}: load and sizes give a bond strength of {mpa:.3g} "
            f"MPa, which {error}: check their units"
        ) from None
    stated_mpa = row.numbers.get("bond_strength_mpa", mpa)
    if abs(stated_mpa - mpa) > 0.05 + 0.02 * mpa:  # more than rounding to one decimal explains
        doubts.append(f"its load gives {mpa:.2f} MPa, not the stated {stated_mpa:g} MPa")
    return PullOut(number, theta_c, mpa, tuple(doubts))


def _same(number: str) -> str:
    """A test number in the form that 1, 01, #1 and 1.0 share."""
    return re.sub(r"^#?0*([0-9]+)(?:[.,]0)?$", r"\1", number.strip().casefold())


def select_tests(wanted: str | int | Iterable[str | int] | None, tests: Sequence[PullOut]) -> frozenset[str]:
    """The test numbers that ``1,4``, ``3:6``, ``3-6`` or a sequence names. Each must exist."""
    known = {_same(test.test_no): test.test_no for test in tests}
    chosen = set()
    for text in () if wanted is None else items_of(wanted):
        whole = _same(str(text))
        for word in (
            [whole]
            if whole in known
            else filter(None, map(_same, re.split(r"[,;]|(?<=[0-9]) +(?=[0-9])", whole)))
        ):
            span = None if word in known else re.fullmatch(r"([0-9]{1,5})[:-]([0-9]{1,5})", word)
            numbers = [str(n) for n in range(int(span[1]), int(span[2]) + 1)] if span else []
            for number in numbers or [word]:
                if number not in known:
                    there = ", ".join(list(known.values())[:30]) + (" …" if len(known) > 30 else "")
                    raise InputError(f"exclude = {shown(number)} must be the number of a test: {there}")
                chosen.add(known[number])
    return frozenset(chosen)
