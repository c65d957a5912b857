"""An option is declared once, and is the same by every way in."""

import inspect

import pytest
import typer.main

import bondfire
from bondfire.cli.app import build_app
from bondfire.inputs.case import Thermal
from bondfire.inputs.option import declared
from bondfire.inputs.options import HeatOptions
from bondfire.inputs.study import Study

ROD = {"product": "example", "diameter_mm": 12, "hef_mm": 110}
CASE = {"fastener": {"diameter_mm": 12, "hef_mm": 110}, "member": {}}


@pytest.mark.parametrize(("name", "option"), declared(HeatOptions).items())
def test_a_heat_option_is_a_keyword_a_flag_and_a_key(name, option):
    for function in ("resistance", "profile", "check", "table", "depth", "failure", "converge", "dossier"):
        assert name in inspect.signature(getattr(bondfire, function)).parameters
    command = typer.main.get_command(build_app("resistance")).commands["resistance"]
    assert [one.help for one in command.params if one.opts == [option.flag]] == [option.description]
    assert (name in Thermal.model_fields, name in Study.model_fields) == (
        option.in_case,
        bool(option.in_study),
    )


def test_keywords_and_a_case_give_the_same_options():
    typed = HeatOptions.parse({"moisture_percent": "3 %", "conductivity": " Lower", "steel": "carbon"})
    case = bondfire.load_case(CASE | {"thermal": {"moisture_percent": 3, "conductivity": "lower"}})
    assert (
        typed == case.heat_options() == HeatOptions(moisture_percent=3, conductivity="lower", steel="carbon")
    )


@pytest.mark.parametrize(
    ("call", "parts"),
    [
        (
            lambda: bondfire.resistance(**ROD, moisture_percent=5),
            ("", "moisture_percent", "from 0 to 3 % by weight", "EN 1992-1-2, 3.3.2"),
        ),
        (
            lambda: bondfire.resistance(**ROD | {"hef_mm": 260}),
            ("", "hef_mm", "from 48 to 240 mm, that is max(40 mm, 4·d) to 20·d", "TR 082, 2.1"),
        ),
        (
            lambda: bondfire.resistance(**ROD, exposed_mm=-1),
            ("", "exposed_mm", "from 1 to 20000 mm, or 0 for a rod that ends flush", ""),
        ),
        (lambda: bondfire.resistance(**ROD, minutes=300), ("", "minutes", "from 0 to 240", "")),
        (
            lambda: bondfire.load_case(CASE | {"thermal": {"moisture_percent": 5}}),
            ("case", "thermal.moisture_percent", "from 0 to 3", ""),
        ),
        (
            lambda: bondfire.check(CASE | {"fastener": {"diameter_mm": 12, "hef_mm": 30}}, product="example"),
            ("case", "fastener.hef_mm", "from 48 to 240 mm, that is max(40 mm, 4·d) to 20·d", "TR 082, 2.1"),
        ),
    ],
)
def test_a_refusal_names_its_parts(call, parts):
    with pytest.raises(bondfire.InputError) as caught:
        call()
    assert (caught.value.place, caught.value.field, caught.value.limit, caught.value.clause) == parts
