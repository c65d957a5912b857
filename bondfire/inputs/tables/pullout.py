"""A laboratory's sheet of heated pull-out tests."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from bondfire.errors import InputError
from bondfire.inputs.fields import DIAMETER, TEST_STRENGTH, TEST_TEMPERATURE
from bondfire.inputs.products.provenance import TEST_EMBEDMENT, TEST_LOAD, SheetReadings
from bondfire.inputs.tables import headers
from bondfire.inputs.tables.body import REMARKS, is_summary
from bondfire.inputs.tables.cells import cell_at, is_blank, text_of
from bondfire.inputs.tables.headers import Column
from bondfire.inputs.tables.mapping import TableKind
from bondfire.inputs.tables.reader import SheetRow, UserTable, read_table
from bondfire.inputs.tables.sources import TableLike, source_of
from bondfire.inputs.values import items_of, shown
from bondfire.language import either, phrase
from bondfire.notes import Note
from resistance.fitting import bond_strength_mpa, weighted_temperature_c

MAX_TESTS = 2000
MAX_REASON = 300  # characters
# Numbers, each perhaps with its reason as in "3:6=the furnace failed", or a mapping of numbers to reasons.
TestNumbers = str | int | Iterable[str | int] | Mapping[str | int, str] | None
_THERMOCOUPLE = rf"(?:{headers.TEMPERATURE})?(?:tc|te|thermocouple|thermoelement)|{headers.TEMPERATURE}"
_AT_FAILURE = "failure|fail|test|versagens?|bruch|pruf|versuchs|rupture|ruine|essai|rottura"
_TEST = "test|specimen|sample|versuchs?|probe|prufung|essai|eprouvette|prova|ensayo"
_NUMBER = "no|nr|number|nummer|numero|id"
_COLUMNS = (
    Column(
        "test_no", rf"(?:{_TEST})(?:n|{_NUMBER})?|(?:lfd)?(?:{_NUMBER})(?:(?:de?|del)?(?:{_TEST}))?|#", None
    ),
    Column("tc1_c", rf"(?:{_THERMOCOUPLE})1", TEST_TEMPERATURE, ousts=("temperature_c",)),
    Column("tc2_c", rf"(?:{_THERMOCOUPLE})2", TEST_TEMPERATURE, ousts=("temperature_c",)),
    Column("further thermocouple", rf"(?:{_THERMOCOUPLE})[3-9]", None, repeats="min"),
    Column(
        "temperature_c",
        headers.named(
            headers.TEMPERATURE_NOUNS,
            f"{_AT_FAILURE}|bond|weighted|mortar|resin|mortel|verbund|gewichtete|resine|ponderee",
            headers.TEMPERATURE_SYMBOLS,
        ),
        TEST_TEMPERATURE,
        by_unit=True,
        plain=headers.TEMPERATURE,
    ),
    Column(
        "load_kn",
        headers.named(
            "load|force|last|kraft|charge|effort|carico|carga",
            f"{_AT_FAILURE}|applied|sustained|pullout|tension|tensile|dauer|zug|aufgebrachte|appliquee?"
            "|traction|applicato",
            "(?-i:N|F)|[nf](?:u|max|test|sust?)",
        ),
        TEST_LOAD,
        vague="n",  # which also heads a column of test numbers
        by_unit=True,
        plain="load|force|last|kraft|charge|carico|carga|n|f",
    ),
    Column("diameter_mm", headers.DIAMETER, DIAMETER),
    Column("embedment_mm", rf"{headers.EMBEDMENT}|length|depth|l", TEST_EMBEDMENT),
    Column(
        "bond_strength_mpa",
        headers.named(
            "strength|stress|bondresistance|verbund(?:spannung|festigkeit)|(?:contrainted|resistanced)?adherence",
            f"{_AT_FAILURE}|bond",
            "fbm?|tau|τ",
        ),
        TEST_STRENGTH,
        by_unit=True,
        plain="strength|stress",
        ousts=("load_kn",),
    ),
    Column("valid", "(?!)", None),  # for the user to choose; the usual headings are in _VALID
    Column("remark", "(?!)", None),  # likewise, in REMARKS and _REASON
)
_LOAD_KEYS = frozenset({"load_kn", "diameter_mm", "embedment_mm"})
_NEEDS = ("temperature_c or tc1_c + tc2_c", "bond_strength_mpa or load_kn + diameter_mm + embedment_mm")
_NOT_BOND = (
    r"(?i)furnace|oven|ofen|\b(?:four|gas|gaz|air|room)\b|ambi[ae]nt|raum|umgebung|set ?point|\bsoll|consigne"
)
TESTS = TableKind(_COLUMNS, _NEEDS, main="temperature_c", max_rows=MAX_TESTS, unlike=_NOT_BOND)
_VALID = re.compile(
    r"(?:test |versuch )?(?:valid\w*|g[uü]e?ltig\w*"
    r"|ok|status|used?|included?|gewertet|retenu)\W*(?:[(\[].*)?",
    re.IGNORECASE,
)
_INVALID = re.compile(
    r"(?:invalid\w*|ung[uü]e?ltig|excluded?|ignored?|outlier|ausrei(?:ß|ss)er|exclu)\W*(?:[(\[].*)?",
    re.IGNORECASE,
)
_YES = re.compile(
    r"y|yes|j|ja|oui|s[iíì]|true|wahr|vrai|1|ok|i\. ?o\.|valid[eo]?|g[uü]e?ltig|pass(?:ed)?|[✓✔]",
    re.IGNORECASE,
)
_NO = re.compile(r"n|no|nein|non|false|falsch|faux|0|nok|not ok|n\. ?i\. ?o\.|void|[✗✘]", re.IGNORECASE)
_DISOWNED = re.compile(
    r"(?<!not )(?<!nicht )(?<!non )\b(?:invalid[eo]?|ung[uü]e?ltig\w*|discard(?:ed)?|rejected|excluded?"
    r"|verworfen|annul[eé]|rejet[eé]|disregard(?:ed)?|fehlversuch|ausgeschlossen|exclu(?:re)?|écarté|^void$"
    r"|(?:not|nicht|non)[ -](?:valid[eo]?|valable|g[uü]e?ltig|gewertet|werten|verwenden|retenu"
    r"|ber[uü]e?cksichtig(?:t|en))|do not use)\b",
    re.IGNORECASE,
)
# These may also describe a test that counts.
_QUESTIONED = re.compile(
    r"\b(?:void|omit(?:ted)?|ignored?|outlier|aborted|ausrei(?:ß|ss)er|abgebrochen|aberrante?)\b",
    re.IGNORECASE,
)
_REASON = re.compile(r"(?:exclusion )?reason(?: for exclusion)?|(?:ausschluss)?grund|motif", re.IGNORECASE)
_FREEZING_K = 273.0


@dataclass(frozen=True)
class PullOut:
    """One test, with any doubt that its own row raises."""

    test_no: str
    temperature_c: float
    bond_strength_mpa: float
    doubts: tuple[str, ...] = ()
    mark: str = ""  # how the sheet disowns it, if it does
    remark: str = ""
    readings: SheetReadings | None = None  # None in the first product files


def read_tests(sheet: TableLike) -> tuple[tuple[PullOut, ...], tuple[Note, ...]]:
    """The tests of a sheet, and notes on how it was read. Unnumbered tests count from 1."""
    table = read_table(source_of(sheet, "tests"), TESTS)
    has_loads = set(table.headings) >= _LOAD_KEYS
    tests: dict[str, PullOut] = {}
    remarks = []
    for count, row in enumerate(table.rows, 1):
        number = row.texts.get("test_no", "") if "test_no" in table.headings else str(count)
        number = re.sub(r"^([0-9]+)[.,]0$", r"\1", number)
        from_load = has_loads and ("load_kn" in row.numbers or "bond_strength_mpa" not in row.numbers)
        mark, doubts = _standing(row, table)
        try:
            if not 0 < len(number) <= 40 or _same(number) in tests:
                raise InputError(
                    f"{row.place}: the test number {shown(number)} must be given, short and unique"
                )
            test = _test(row, number, from_load)
        except InputError:
            if not mark:
                raise
            remarks.append(
                phrase(
                    "{table}, row {row} left out: it is no complete test, and {mark}.",
                    table=table.name,
                    row=row.number,
                    mark=mark,
                )
            )
            continue
        if has_loads and not from_load:
            remarks.append(
                phrase("Test {number} has no load, so its stated strength is used.", number=number)
            )
        if not re.search("[0-9]", number) and len(number) > 2 and re.search("[0-9]", next(iter(tests), "")):
            doubts.append(phrase("it has no number as the others have, so it may be a summary"))
        tests[_same(number)] = replace(
            test, doubts=(*test.doubts, *doubts), mark=mark, remark=_remark(row, table)
        )
    further = [shown(text) for key, text in table.headings.items() if key.startswith("further")]
    if further and "temperature_c" not in table.headings:
        remarks.append(
            phrase("Only thermocouples 1 and 2 are weighted, not {others}.", others=", ".join(further))
        )
    if _LOAD_KEYS & set(table.headings) and not has_loads:
        absent = either(sorted(_LOAD_KEYS - set(table.headings)))
        remarks.append(
            phrase("No column was read as {absent}, so the stated strengths are used.", absent=absent)
        )
    _check_celsius(list(tests.values()), table)
    return tuple(tests.values()), (
        *table.notes,
        *(Note("sheet-reading", "{remark}", remark=one) for one in remarks),
    )


def _is_headed(table: UserTable, at: int, names: re.Pattern[str]) -> bool:
    """A title directly above the header becomes part of each label."""
    return any(names.fullmatch(labels[at]) for labels in (table.labels, table.own_labels))


def _remark(row: SheetRow, table: UserTable) -> str:
    chosen = [at for at, heading in table.found.items() if heading.key == "remark"]
    named = [at for at in table.labels if _is_headed(table, at, REMARKS) or _is_headed(table, at, _REASON)]
    texts = (text_of(cell_at(row.cells, at)) for at in chosen or named)
    remark = _one_line("; ".join(text for text in texts if not is_blank(text)))
    return remark if len(remark) <= MAX_REASON else remark[: MAX_REASON - 1] + "…"


def _one_line(text: str) -> str:
    return " ".join("".join(letter if letter.isprintable() else " " for letter in text).split())


def _standing(row: SheetRow, table: UserTable) -> tuple[str, list[str]]:
    """How the sheet disowns a test, or "", and the doubts that its columns of validity leave."""
    doubts = []
    for at, label in table.own_labels.items():
        text, is_chosen = (
            text_of(cell_at(row.cells, at)),
            at in table.found and table.found[at].key == "valid",
        )
        text = re.sub(r"^([01])[.,]0$", r"\1", text)  # a DataFrame's flags are floats once one is missing
        says = phrase("{column} says {text}", column=shown(label), text=shown(text))
        asks_valid = is_chosen or _is_headed(table, at, _VALID)
        if _is_headed(table, at, _INVALID) and not is_chosen:
            is_marked = bool(text.strip("-–")) and not _NO.fullmatch(text)
        else:
            is_marked = bool(_DISOWNED.search(text) or (asks_valid and _NO.fullmatch(text)))
        if is_marked:
            return phrase("it is marked invalid: {says}", says=says), []
        if is_summary(text):
            doubts.append(phrase("it may be a summary: {says}", says=says))
        in_doubt = asks_valid and not _YES.fullmatch(text)
        in_doubt = in_doubt and any(text_of(cell_at(other.cells, at)) for other in table.rows)
        if in_doubt or _QUESTIONED.search(text):
            doubts.append(phrase("it is not marked valid: {says}", says=says))
    if row.is_struck:
        return phrase("its row is struck out"), doubts
    return phrase("its row is hidden") if row.is_hidden else "", doubts


def _check_celsius(tests: Sequence[PullOut], table: UserTable) -> None:
    key = "temperature_c" if "temperature_c" in table.headings else "tc1_c"
    coldest_c = min((test.temperature_c for test in tests if not test.mark), default=0)
    if coldest_c >= _FREEZING_K and not table.is_confirmed(key):
        raise InputError(
            f"{table.place}: the coldest test is at {coldest_c:g} °C, which looks like kelvin. "
            f"{table.kelvin_remedy(key)}"
        )


def _test(row: SheetRow, number: str, from_load: bool) -> PullOut:
    doubts = []
    stated = {"temperature_c": "stated_temperature_c", "bond_strength_mpa": "stated_strength_mpa"}
    readings = SheetReadings(**{stated.get(key, key): value for key, value in row.numbers.items()})
    if "temperature_c" in row.numbers or not {"tc1_c", "tc2_c"} <= set(row.headings):
        theta_c = row["temperature_c"]
        if {"tc1_c", "tc2_c"} <= set(row.numbers):
            weighted_c = weighted_temperature_c(row["tc1_c"], row["tc2_c"])
            if abs(weighted_c - theta_c) > 2:
                doubts.append(
                    phrase(
                        "its thermocouples give {weighted_c:.0f} °C, not the stated {theta_c:.4g} °C",
                        weighted_c=weighted_c,
                        theta_c=theta_c,
                    )
                )
    else:
        theta_c = weighted_temperature_c(row["tc1_c"], row["tc2_c"])
    if not from_load:
        return PullOut(number, theta_c, row["bond_strength_mpa"], tuple(doubts), readings=readings)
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
        doubts.append(
            phrase(
                "its load gives {mpa:.2f} MPa, not the stated {stated:.4g} MPa", mpa=mpa, stated=stated_mpa
            )
        )
    return PullOut(number, theta_c, mpa, tuple(doubts), readings=readings)


def _same(number: str) -> str:
    """A test number in the form that 1, 01, #1 and 1.0 share."""
    return re.sub(r"^#?0*([0-9]+)(?:[.,]0)?$", r"\1", number.strip().casefold())


def select_with_reasons(wanted: TestNumbers, tests: Sequence[PullOut]) -> dict[str, str]:
    """The tests to exclude, each with the reason given for it, or ""."""
    known = {_same(test.test_no) for test in tests}
    pairs: list[tuple[object, object]] = list(wanted.items()) if isinstance(wanted, Mapping) else []
    for item in () if wanted is None or isinstance(wanted, Mapping) else items_of(wanted):
        numbers, _, words = (item, "", "") if _same(str(item)) in known else str(item).partition("=")
        pairs.append((numbers, words))
    reasons: dict[str, str] = {}
    for named, reason in pairs:
        if not isinstance(reason, str) or len(reason) > MAX_REASON:
            limit = f"text of at most {MAX_REASON} characters"
            raise InputError(f"exclude: the reason {shown(reason)} must be {limit}", field="exclude")
        chosen = select_tests(str(named), tests)
        # "1=slipped, 4=cracked" would otherwise leave test 4 in the fit without a word.
        further = (_same(one) for one in re.findall(r"[,;] *([^,;=]+?)(?:[:-][0-9]+)? *=", reason))
        if (reason and not chosen) or any(one in known for one in further):
            raise InputError(
                f"exclude = {shown(f'{named}={reason}')} must be tests and one reason, as in "
                '"1,4=the rod slipped". Repeat --exclude for each further reason',
                field="exclude",
            )
        for number in chosen:
            both = dict.fromkeys(filter(None, (reasons.get(number), _one_line(reason))))
            reasons[number] = "; ".join(both)[:MAX_REASON]
    return reasons


def select_tests(wanted: TestNumbers, tests: Sequence[PullOut], name: str = "exclude") -> frozenset[str]:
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
                    raise InputError(f"{name} = {shown(number)} must be the number of a test: {there}")
                chosen.add(known[number])
    return frozenset(chosen)
