"""The catalogues against the source, and what the decimal comma may and may not touch."""

import copy
import pickle
import re
import threading

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bondfire.language import (
    CATALOGUES,
    LANGUAGES,
    PLACEHOLDER,
    catalogue,
    catalogues,
    cited,
    num,
    numbers,
    phrase,
    recognised,
    said,
    speaking,
    tr,
)
from bondfire.notes import Note
from bondfire.rounding import down

TRANSLATED = LANGUAGES[1:]
UPDATE = "run: python -m bondfire.language.catalogues"


@pytest.fixture(scope="module")
def messages():
    return catalogues.messages()


@pytest.mark.parametrize("language", TRANSLATED)
def test_every_message_is_translated_and_none_is_stale(messages, language):
    assert set(messages) == set(catalogue(language)), UPDATE


@pytest.mark.parametrize("language", TRANSLATED)
def test_the_command_writes_a_catalogue_that_reads_back(messages, language, tmp_path, monkeypatch):
    gone, *kept = messages
    found = {text: messages[text] for text in kept} | {"A new message": ["new.py"]}
    assert catalogues.update(language, found, tmp_path) == ["A new message"]
    monkeypatch.setattr("bondfire.language.CATALOGUES", tmp_path)
    written = catalogue.__wrapped__(language)
    assert written == {text: one for text, one in catalogue(language).items() if text != gone}
    assert "model-made" in (CATALOGUES / f"{language}.po").read_text("utf-8")


@pytest.mark.parametrize("language", TRANSLATED)
def test_a_translation_keeps_placeholders_code_symbols_and_numbers(language):
    def parts(text):
        words = PLACEHOLDER.sub("", text)
        return (
            sorted(PLACEHOLDER.findall(text)),
            text.count("{}"),
            sorted(re.findall(r"`[^`]+`|--[a-z-]+", words)),
            sorted(re.findall(r"(?<!\w)\w⁰?_\w+(?:,\w+)*", words)),
            sorted(re.findall(r"\d+", words)),
        )

    assert not {text: one for text, one in catalogue(language).items() if parts(text) != parts(one)}


@pytest.mark.parametrize("language", TRANSLATED)
def test_a_translation_changes_the_point_of_a_quantity_and_not_that_of_a_clause(language):
    clause = r"\(\d\.\d+\)|[A-D]\.\d|(?<=TR 082, )[\d.]*\d|\d\.\d\.\d"
    for text, one in catalogue(language).items():
        assert sorted(re.findall(clause, text)) == sorted(re.findall(clause, one)), one
        assert not re.search(r"\d\.\d+(·| (kN|K|%|mm|MPa|W/mK)(?!\w))", one), one


def test_a_template_is_found_in_every_branch_and_must_be_literal(tmp_path):
    (tmp_path / "heat").mkdir()
    (tmp_path / "heat/a.py").write_text(
        'def f(x):\n    text = "One"\n    if x:\n        text += " more"\n    return Note("c", text)\n'
    )
    assert {"One", "One more"} <= set(catalogues.messages(tmp_path))
    (tmp_path / "a.py").write_text('tr(f"Depth {x}")')
    with pytest.raises(ValueError, match=r"a\.py, line 1: a template must be literal"):
        catalogues.messages(tmp_path)


def test_numbers_take_the_comma_and_names_keep_their_points():
    with speaking("de"):
        assert tr("{a:g} × {b} kN, {c}", a=12.7, b=down(1.239), c="8.8") == "12,7 × 1,23 kN, 8.8"
        assert said(numbers([8, 12.7, 16])) == "8; 12,7; 16"
        assert said(num(12345.6, ",.1f")) == "12\u202f345,6"
        assert said(cited("TR 082 Eq. (7.6) and Table A.1")) == "TR 082 Gl. (7.6) und Tabelle A.1"
        assert said("Table") == "Table"  # a user's word, even if the catalogue has it
    assert numbers([8, 12.7]) == said(numbers([8, 12.7])) == "8, 12.7"


def test_a_note_is_translated_from_its_template_with_its_owner_and_remedy():
    text = "The product gives no ψ⁰_sus,fire, so {origin}, {value:g}, is used."
    note = Note("c", text, remedy="Save it as XLSX.", origin=phrase("the default"), value=0.6).of("M 1.5")
    for one in (note, copy.deepcopy(note), pickle.loads(pickle.dumps(note))):
        with speaking("de"):
            assert said(one) == (
                "M 1.5: Das Produkt gibt kein ψ⁰_sus,fire an, daher wird der Standardwert (0,6) verwendet. "
                "Speichern Sie die Datei als XLSX."
            )
            assert one.startswith("M 1.5: The product gives no ψ⁰_sus,fire, so the default, 0.6, is used.")


@settings(derandomize=True, max_examples=60)
@given(st.text() | st.sampled_from(["{name}", "{}", "{0.__class__}", "1.5", "Table"]))
def test_a_users_text_stays_as_it_is(name):
    with speaking("de"):
        assert tr("range {name}", name=name) == f"Temperaturbereich {name}"


def test_finished_text_is_recognised_or_left_alone():
    known = phrase("Because α_sus = {alpha:g} ≤ ψ⁰_sus,fire = {psi:g}.")
    with speaking("fr"):
        assert said(recognised("Because α_sus = 0.5 ≤ ψ⁰_sus,fire = 0.6.", known)).startswith(
            "Car α_sus = 0,5 ≤"
        )
        assert said(recognised("Because of 0.5", known)) == "Because of 0.5"


def test_a_missing_translation_warns():
    with speaking("fr"), pytest.warns(UserWarning, match="stays English: No such message"):
        assert tr("No such message") == "No such message"


def test_threads_keep_their_own_language():
    inside, found = threading.Barrier(3), {}

    def work(language):
        with speaking(language):
            inside.wait(30)
            found[language] = tr("Table")
            inside.wait(30)

    threads = [threading.Thread(target=work, args=(language,)) for language in LANGUAGES]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert found == {"en": "Table", "de": "Tabelle", "fr": "Tableau"}
