"""The product that a fit describes, and the file that ``fit`` writes of it."""

import json
import tomllib
import zlib
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from bondfire.assessment.fitting import Fit
from bondfire.confinement import may_write
from bondfire.errors import InputError
from bondfire.files import write_atomically
from bondfire.inputs.documents import MAX_TOML_MB, validate
from bondfire.inputs.fields import Within
from bondfire.inputs.products.loading import model_of
from bondfire.inputs.products.mortar import NEEDS_STRENGTH
from bondfire.inputs.text import MB
from bondfire.inputs.values import shown
from bondfire.notes import Note, without
from resistance.fitting import MAX_GAP_K
from resistance.tr082.laws import AMBIENT_C

FIRST_LINE = "# Written by `bondfire fit`. The curve is fitted to tests and is not assessed."
SEAL = "\n# fit never replaces this file once you have edited it. Checksum: "


def with_product(
    fit: Fit, out: Path | None, *, kind: str, name: str | None, tau_rk_cr_mpa: float | None
) -> Fit:
    """The fit with its product, written to ``out`` if given. It warns of what the user must still do."""
    if fit.reference_mpa is None:
        raise InputError(
            "a product file needs reference_mpa (--reference), the bond strength at which k = 1, "
            "and for a mortar the ETA's τ_Rk,cr (--tau-rk-cr), as in --reference 10 --tau-rk-cr 7.5"
        )
    if kind not in ("mortar", "rebar"):
        raise InputError(f"kind = {shown(kind)} must be mortar or rebar")
    if kind == "rebar" and tau_rk_cr_mpa is not None:
        raise InputError("tau_rk_cr_mpa must be left out: a rebar product has f_bd,PIR in its place")
    coldest_c = min(test.temperature_c for test in fit.tests if not test.excluded)
    if coldest_c - AMBIENT_C > MAX_GAP_K:
        raise InputError(
            f"{fit.sheet}: the coldest test, at {coldest_c:.4g} °C, must be within {MAX_GAP_K:g} K of 20 °C "
            "for a product file. If the temperatures are kelvin, state [K] as their unit"
        )
    if out:
        _check_target(out)
    if kind == "rebar":
        factor, (bond, advice) = f"a_mpa = {fit.a:.8g}", _rebar_bond(out)
    else:
        factor = f"a = {fit.a / fit.reference_mpa:.8g}  # {fit.a:.8g} MPa over the reference strength"
        bond, advice = _mortar_bond(out, tau_rk_cr_mpa, fit.reference_mpa)
    rows = [f"[{_text(t.test_no)}, {t.temperature_c:.10g}, {t.bond_strength_mpa:.10g}]" for t in fit.tests]
    without = f", without test {', '.join(map(str, fit.excluded))}" if 0 < len(fit.excluded) <= 5 else ""
    lines = [
        FIRST_LINE,
        f'kind = "{kind}"',
        f"name = {_text(Path(fit.sheet).stem if name is None else name)}",
        f"source = {_text(f'Fitted to {fit.sheet}{without}; not assessed')}",
        'status = "fitted"',
        *("", "[bond]", *bond),
        *("", f"[fire]  # {fit.formula}", f'law = "{fit.law}"', factor, f"b = {fit.b:.8g}"),
        f"theta_max_c = {fit.product_theta_max_c:.10g}  # the hottest test before any gap of more than 100 K",
        *([f"reference_mpa = {fit.reference_mpa:.10g}"] if kind == "rebar" else []),
        *("", "[fit]", f"sheet = {_text(fit.sheet)}", f"reference_mpa = {fit.reference_mpa:.10g}"),
        *([f"columns = {_text(fit.columns)}"] if fit.columns else []),
        f"excluded = [{', '.join(map(_text, fit.excluded))}]",
        *("tests = [  # number, °C, MPa", *(f"  {row}," for row in rows), "]"),
        *_trace(fit),
        "",
    ]
    text = "\n".join(lines)
    data = tomllib.loads(text)
    usable = kind == "rebar" or tau_rk_cr_mpa is not None
    if not usable:
        data["bond"]["tau_rk_cr_mpa"] = 1.0  # so that the rest of the file is checked
    validate(model_of(kind), data, f"{out} is not written" if out else f"the fit to {fit.sheet}")
    if out and len(_sealed(text).encode()) > MAX_TOML_MB * MB:
        raise InputError(f"{out} is not written: it would exceed {MAX_TOML_MB} MB. Shorten the reasons")
    if out:
        write_atomically(out, _sealed(text))
    if kind == "rebar":  # nobody has had a file's [bond] before their eyes
        data["source"] += "; f_bd,PIR = 2.3 MPa is assumed"
    warnings = (*fit.warnings, *advice)
    if kind == "mortar" and usable:
        fit = fit.with_reference(fit.reference_mpa, data["bond"]["tau_rk_cr_mpa"])
    content = data if usable else None
    return replace(fit, product_file=out, product_text=text, product_content=content, warnings=warnings)


def _trace(fit: Fit) -> Iterator[str]:
    """The keys that lead from the sheet to the tests."""
    yield "readings = [  # as the sheet gives them"
    for test in fit.series:
        raw = vars(test.readings) if test.readings else {}
        keys = [f"test_no = {_text(test.test_no)}"]
        keys += [f"{key} = {value:.10g}" for key, value in raw.items() if value is not None]
        keys += [f"mark = {_text(test.mark)}"] * bool(test.mark)
        keys += [f"doubts = [{', '.join(map(_text, test.doubts))}]"] * bool(test.doubts)
        yield f"  {{ {', '.join(keys)} }},"
    yield from ("]", "notes = [")
    for note in without(fit.sheet_notes, "no-reason"):  # which follows from the reasons
        yield f'  {{ code = "{note.code}", weight = "{note.weight}", text = {_text(note)} }},'
    yield from ("]", "", "[fit.reasons]  # why each test is left out")
    yield from (f"{_text(number)} = {_text(reason[:500])}" for number, reason in fit.reasons.items())


def _check_target(out: Path) -> None:
    """Only a file that is still as ``fit`` wrote it may be replaced."""
    may_write(out)
    if out.suffix.lower() != ".toml":
        raise InputError(f"{out}: the name of a product file must end in .toml")
    try:
        with out.open("rb") as stream:
            content = stream.read(MAX_TOML_MB * MB).decode(errors="replace").replace("\r\n", "\n")
    except OSError:  # nothing there, or writing will say what is wrong
        return
    if content.strip() and content != _sealed(content.rpartition(SEAL)[0]):
        reason = "was edited since fit wrote it" if FIRST_LINE in content else "was not written by fit"
        raise InputError(f"{out}: exists, and {reason}: choose another name, or delete it")


def _sealed(text: str) -> str:
    return f"{text}{SEAL}{zlib.crc32(text.encode()):08x}\n"


def _mortar_bond(
    out: Path | None, tau_rk_cr_mpa: float | None, reference_mpa: float
) -> tuple[list[str], list[Note]]:
    """The tests give a mean strength in uncracked concrete, which must never stand in for τ_Rk,cr."""
    rest = ["# tau_rk_ucr_mpa = …  # uncracked: `bondfire check` needs it", "# psi0_sus_fire = …"]
    if tau_rk_cr_mpa is None:
        text = "{out} cannot be used until it has bond.tau_rk_cr_mpa: {need}."
        first = "# tau_rk_cr_mpa = …  # required: delete the first #, and give the ETA's, for cracked C20/25"
        return [first, *rest], [
            Note("no-bond-strength", text, weight="warning", out=out or "The fit", need=NEEDS_STRENGTH)
        ]
    tau_mpa = Within(0.1, 50, "MPa").parse(tau_rk_cr_mpa, "tau_rk_cr_mpa")
    if tau_mpa > reference_mpa:
        raise InputError(
            f"tau_rk_cr_mpa = {tau_mpa:g} must be at most reference_mpa = {reference_mpa:g}, "
            "or the characteristic strength in fire would exceed the mean of the tests"
        )
    return [f"tau_rk_cr_mpa = {tau_mpa:.10g}", *rest], []


def _rebar_bond(out: Path | None) -> tuple[list[str], list[Note]]:
    lines = [
        'concrete = ["C20/25"]',
        "",
        "[[bond.sizes]]  # assumed as for a cast-in bar: put the ETA's sizes and values here",
        "diameters_mm = [8, 10, 12, 14, 16, 20, 25, 28, 32]",
        "f_bd_pir_mpa = [2.3]",
    ]
    text = "{out} assumes f_bd,PIR = 2.3 MPa in C20/25 for Ø8 to Ø32: check [bond] against the ETA."
    return lines, [Note("assumed-rebar-bond", text, weight="warning", out=out or "The fit")]


def _text(value: object) -> str:
    """A TOML string. JSON's escapes are TOML's too."""
    return json.dumps("".join(c if c.isprintable() else " " for c in str(value)), ensure_ascii=False)
