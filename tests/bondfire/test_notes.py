import copy
import json
from pathlib import Path

import pytest

import bondfire
from bondfire.notes import Note

ROD = {"product": "example", "diameter_mm": 8, "hef_mm": 60}
EXAMPLES = Path(__file__).parents[2] / "examples"


def test_a_note_is_its_text_and_keeps_its_parts():
    note = Note("deep", "{hef_mm:g} mm is deep.", weight="warning", remedy="Give --hef.", hef_mm=300.0)
    assert note == "300 mm is deep. Give --hef." == json.loads(json.dumps(note))
    for same in (copy.deepcopy(note), note.of("A")):
        assert (same.code, same.weight, same.remedy, same.values["hef_mm"]) == (
            "deep",
            "warning",
            "Give --hef.",
            300,
        )


def test_braces_in_a_users_text_stay_text():
    assert Note("fire", "The fire is {fire}.", fire="{0} {x}").of("{name}") == "{name}: The fire is {0} {x}."


@pytest.mark.parametrize(
    "call",
    [
        lambda: bondfire.resistance(**ROD, minutes=30, moisture_percent=3),
        lambda: bondfire.resistance(product="example", diameter_mm=12, hef_mm=110, table_a1=True),
        lambda: bondfire.table(**ROD, minutes=30, grade="8.8", fire="hydrocarbon"),
        lambda: bondfire.failure(**ROD, load_kn=1, grade="8.8"),
        lambda: bondfire.check(EXAMPLES / "group.toml", minutes=30),
    ],
)
def test_every_note_of_a_result_has_a_code_and_is_plain_text_in_json(call):
    result = call()
    assert {type(note) for note in result.notes} == {Note}
    assert {type(note) for note in result.to_dict()["notes"]} == {str}
