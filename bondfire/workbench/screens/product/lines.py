"""The lines of an ETA's tables: which key each stands for, and how a cell's edit changes the file."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from bondfire.inputs.fields import DIAMETER, MINUTES
from bondfire.inputs.values import to_class
from bondfire.workbench.state.typed import number_of
from bondfire.workbench.state.values import Values

Steps = tuple[str | int, ...]
Heads = Mapping[Any, str]  # a table's columns: what each stands for, and how the file spells it
EVERY = ""  # the column of a value that holds for all the others
RATINGS = (30.0, 60.0, 90.0, 120.0)


@dataclass(frozen=True)
class EtaLine:
    """``words`` and ``symbol`` are our own markup. ``also`` are further names by which a paste finds it."""

    key: Steps
    words: str
    symbol: str
    unit: str = ""
    takes_one: bool = True
    takes_each: bool = True
    also: tuple[str, ...] = ()
    is_rating: bool = False  # its table must go with the last of its lines


def _meaning(read: Callable[[Any], Any]) -> Callable[[str], Any]:
    def meaning(head: str) -> Any:
        """M12 and 12 are one column. A head that the reader would refuse stands for itself."""
        try:
            return read(head)
        except ValueError:
            return head

    return meaning


diameter_of, rating_of, class_of = map(_meaning, (DIAMETER.check, MINUTES.check, to_class))

# By the table of a file: each key's words, symbol and unit.
_LINES: dict[str, dict[str, tuple[str, str, str]]] = {
    "bond": {
        "tau_rk_cr_mpa": ("Cracked C20/25", "τ_Rk,cr", "MPa"),
        "tau_rk_ucr_mpa": ("Uncracked C20/25", "τ_Rk,ucr", "MPa"),
        "psi0_sus": ("Sustained load", "ψ⁰_sus", ""),
        "psi0_sus_fire": ("The same in fire", "ψ⁰_sus,fire", ""),
        "psi_c_exponent": ("Exponent of", "ψ_c", ""),
        "gamma_inst": ("Installation factor", "γ_inst", ""),
    },
    "installation": {
        "hole_mm": ("Drilled hole", "d_0", "mm"),
        "hef_min_mm": ("Least depth", "h_ef,min", "mm"),
        "hef_max_mm": ("Greatest depth", "h_ef,max", "mm"),
        "h_min_mm": ("Least thickness", "h_min", "mm"),
        "h_min_over_hef_mm": ("Behind the hole", "h_min − h_ef", "mm"),
        "s_min_mm": ("Least spacing", "s_min", "mm"),
        "c_min_mm": ("Least edge distance", "c_min", "mm"),
    },
    "factors": {
        "gamma_inst": ("Installation factor", "γ_inst", ""),
        "k1_cr": ("Cone, cracked", "k_cr,N", ""),
        "k1_ucr": ("Cone, uncracked", "k_ucr,N", ""),
        "k3_cr": ("Group, cracked", "k_3,cr", ""),
        "k3_ucr": ("Group, uncracked", "k_3,ucr", ""),
        "k7": ("Ductility", "k_7", ""),
        "k8": ("Pry-out", "k_8", ""),
    },
    "splitting": {
        "c_cr_sp_per_hef": ("Splitting", "c_cr,sp / h_ef", ""),
        "c_cr_sp_mm": ("or", "c_cr,sp", "mm"),
        "n0_rk_sp_kn": ("Splitting", "N⁰_Rk,sp", "kN"),
    },
    "cone": {
        "s_cr_n_per_hef": ("Cone", "s_cr,N / h_ef", ""),
        "s_cr_n_mm": ("or", "s_cr,N", "mm"),
        "c_cr_n_per_hef": ("Cone", "c_cr,N / h_ef", ""),
        "c_cr_n_mm": ("or", "c_cr,N", "mm"),
    },
    "steel": {
        "n_rk_s_kn": ("Tension", "N_Rk,s", "kN"),
        "gamma_ms_tension": ("Partial factor", "γ_Ms,N", ""),
        "v0_rk_s_kn": ("Shear", "V⁰_Rk,s", "kN"),
        "m0_rk_s_nm": ("Bending", "M⁰_Rk,s", "Nm"),
        "gamma_ms_shear": ("Partial factor", "γ_Ms,V", ""),
        "stress_area_mm2": ("Stressed section", "A_s", "mm²"),
    },
    "drilling": {
        "hole_mm": ("Drilled hole", "d_0", "mm"),
        "max_depth_mm": ("Greatest depth", "l_v,max", "mm"),
    },
}
IN_FIRE = {
    "n_rk_s_fi_kn": ("Tension in fire", "N_Rk,s,fi", "kN"),
    "v_rk_s_fi_kn": ("Shear in fire", "V_Rk,s,fi", "kN"),
    "m0_rk_s_fi_nm": ("Bending in fire", "M⁰_Rk,s,fi", "Nm"),
}
_ONLY_ONE = ("psi0_sus", "psi0_sus_fire", "psi_c_exponent")
_ONLY_EACH = ("n_rk_s_kn", "v0_rk_s_kn", "m0_rk_s_nm", "stress_area_mm2")
_ALSO = {"v0_rk_s_kn": ("VRk,s",), "tau_rk_cr_mpa": ("tRk,cr",), "tau_rk_ucr_mpa": ("tRk,ucr",)}


def lines_of(kind: str, *table: str | int) -> list[EtaLine]:
    """Those of one of the kinds of table above, which stands at ``table``, or else under its own name."""
    return [
        EtaLine(
            (*(table or [kind]), key),
            *parts,
            takes_one=key not in _ONLY_EACH,
            takes_each=key not in _ONLY_ONE,
            also=_ALSO.get(key, ()),
        )
        for key, parts in _LINES[kind].items()
    ]


def fire_lines(file: Values, grade: str, key: str, more: Iterable[float] = ()) -> list[EtaLine]:
    """A line for each usual rating, for those of ``more``, and for any other that the file has."""
    own = {rating_of(name): name for name in tables_at(file, "steel", grade, key)}
    names = _sorted({minutes: f"R{minutes:g}" for minutes in (*RATINGS, *more)} | own)
    return [
        EtaLine(
            ("steel", grade, key, name),
            "",
            f"R{minutes:g}" if isinstance(minutes, float) else "R?",
            IN_FIRE[key][2],
            takes_one=False,
            also=(name, f"{name[1:]} min", f"{IN_FIRE[key][1]}{name[1:]}"),
            is_rating=True,
        )
        for minutes, name in names.items()
    ]


def tables_at(file: Values, *steps: str | int) -> dict[str, Any]:
    found = file.get(steps)
    return found if isinstance(found, dict) else {}


def rows_at(file: Values, *steps: str | int) -> list[Any]:
    found = file.get(steps)
    return found if isinstance(found, list) else []


def all_lines(file: Values) -> Iterator[EtaLine]:
    """Every line of the file that may go by diameter."""
    yield from lines_of("bond")
    for name in tables_at(file, "bond", "ranges"):
        yield from lines_of("bond", "bond", "ranges", name)
    for number, _ in enumerate(rows_at(file, "bond", "conditions")):
        yield from lines_of("bond", "bond", "conditions", number)
    for table in ("installation", "factors", "splitting", "cone"):
        yield from lines_of(table)
    yield lines_of("drilling", "installation")[1]
    for grade in tables_at(file, "steel"):
        yield from lines_of("steel", "steel", grade)
        for key in IN_FIRE:
            yield from fire_lines(file, grade, key)


def heads_of(
    file: Values, lines: Iterable[EtaLine], meaning: Callable[[str], Any], more: Iterable[str]
) -> Heads:
    """The columns that these lines have in the file, and ``more``."""
    heads: dict[Any, str] = {}
    for name in (*(name for line in lines for name in tables_at(file, *line.key)), *more):
        heads.setdefault(meaning(name), name)
    return _sorted(heads)


def _sorted(heads: Heads) -> dict[Any, str]:
    return dict(sorted(heads.items(), key=lambda item: (isinstance(item[0], str), item[0])))


def changes_for(
    file: Values, cells: Sequence[tuple[EtaLine, str, str]], heads: Heads, meaning: Callable[[str], Any]
) -> dict[Steps, Any]:
    """What to store for cells that are each a line, a column's head and the text typed there."""
    changes: dict[Steps, Any] = {}
    for line, head, text in cells:
        old, new = (
            changes.get(line.key, file.get(line.key)),
            number_of(text.strip()) if text.strip() else None,
        )
        if head == EVERY:
            changes[line.key] = old if new is None and isinstance(old, dict) else new
            continue
        # One value for all sizes goes on holding for the others.
        each = (
            dict(old) if isinstance(old, dict) else {} if old is None else dict.fromkeys(heads.values(), old)
        )
        each[next((name for name in each if meaning(name) == meaning(head)), head)] = new
        changes[line.key] = {name: value for name, value in each.items() if value is not None} or None
    for table in {line.key[:-1] for line, _, _ in cells if line.is_rating}:
        after = tables_at(file, *table) | {
            key[-1]: value for key, value in changes.items() if key[:-1] == table
        }
        if not any(value is not None for value in after.values()):
            changes[table] = None
    return changes
