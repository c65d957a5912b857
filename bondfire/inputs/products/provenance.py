"""What every kind of product file shares: its name, and where its values come from."""

import datetime
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, PrivateAttr, model_validator

from bondfire.inputs.documents import Document, Strict
from bondfire.inputs.fields import (
    DIAMETER,
    REFERENCE_STRENGTH,
    TEST_STRENGTH,
    TEST_TEMPERATURE,
    BadKey,
    Text,
    Within,
)
from bondfire.language import phrase
from bondfire.notes import Note, Weight

Status = Literal["assessed", "fitted", "illustrative", "unstated"]
TEST_LOAD = Within(0.01, 3000, "kN")
TEST_EMBEDMENT = Within(20, 3000, "mm")
_STATUS_LINES = {
    "assessed": phrase("Values from an assessment, as its product file states."),
    "fitted": phrase("The curve is fitted to tests and is not assessed."),
    "illustrative": phrase("Illustrative values, not an assessed product."),
    "unstated": phrase("The product file does not state that its values are assessed."),
}


def _as_text(value: Any) -> Any:
    return str(value) if type(value) in (int, datetime.date) else value


Label = Annotated[Text, BeforeValidator(_as_text, json_schema_input_type=str | int)]


class Provenance(Strict):
    """The document that the values were taken from."""

    document: Text | None = Field(
        None, description="The document that the values come from, such as the number of the ETA."
    )
    date: Label | None = Field(None, description="Its date of issue.")
    table: Label | None = Field(None, description="The tables or annexes that were used.")
    note: Text | None = Field(
        default=None, description="Anything else that a reader should know about the values."
    )


@dataclass(frozen=True, kw_only=True)
class SheetReadings:
    """What a sheet gives for one test, in our units. What it does not give is None."""

    load_kn: float | None = None
    diameter_mm: float | None = None
    embedment_mm: float | None = None
    tc1_c: float | None = None
    tc2_c: float | None = None
    stated_temperature_c: float | None = None
    stated_strength_mpa: float | None = None


class RecordedTest(Strict):
    """What the sheet gives for one test."""

    test_no: Label = Field(description="The test's number or label.")
    load_kn: Annotated[float, TEST_LOAD] | None = Field(
        default=None, description="The sustained load on the rod."
    )
    diameter_mm: Annotated[float, DIAMETER] | None = Field(
        default=None, description="The tested rod's diameter."
    )
    embedment_mm: Annotated[float, TEST_EMBEDMENT] | None = Field(
        default=None, description="The tested rod's bonded length."
    )
    tc1_c: Annotated[float, TEST_TEMPERATURE] | None = Field(
        default=None, description="The first thermocouple's temperature at failure."
    )
    tc2_c: Annotated[float, TEST_TEMPERATURE] | None = Field(
        default=None, description="The second thermocouple's temperature at failure."
    )
    stated_temperature_c: Annotated[float, TEST_TEMPERATURE] | None = Field(
        default=None, description="The failure temperature, as the sheet states it."
    )
    stated_strength_mpa: Annotated[float, TEST_STRENGTH] | None = Field(
        default=None, description="The bond strength, as the sheet states it."
    )
    mark: Text | None = Field(None, description="How the sheet marks the test as invalid, if it does.")
    doubts: tuple[Text, ...] = Field((), description="Where the values in the test's own row disagree.")


class RecordedNote(Strict):
    """A note on how the sheet was read."""

    code: Text = Field(description="The note's code, by which programs select it.")
    weight: Weight = Field(default="remark", description="How much the note matters.")
    text: Annotated[str, Field(max_length=20_000)] = Field(description="The note, as it is printed.")


class FitRecord(Strict):
    """Written by `bondfire fit`: the tests behind a fitted curve."""

    sheet: Text = Field(description="The name of the test sheet.")
    reference_mpa: Annotated[float, REFERENCE_STRENGTH] = Field(
        description="The mean bond strength at which k = 1."
    )
    columns: Annotated[str, Field(max_length=20_000)] | None = Field(
        None, description="The columns that were chosen from the sheet, as --tests-column takes them."
    )
    excluded: tuple[Label, ...] = Field(
        (), description="The numbers of the tests that were left out of the fit."
    )
    tests: tuple[tuple[Label, Annotated[float, TEST_TEMPERATURE], Annotated[float, TEST_STRENGTH]], ...] = (
        Field(description="Each test as [number, temperature in °C, bond strength in MPa].")
    )
    reasons: dict[str, Text] = Field({}, description="Why each test was left out, by its number.")
    readings: tuple[RecordedTest, ...] = Field((), description="The sheet's raw values for each test.")
    notes: tuple[RecordedNote, ...] = Field(
        (), description="Notes on which columns and rows of the sheet were read."
    )

    @property
    def exclusions(self) -> dict[str | int, str]:
        """The tests left out, each with its reason or an empty text."""
        return {number: self.reasons.get(number, "") for number in self.excluded}


class ProductFile(Document):
    """The keys at the top of a product file of any kind."""

    name: Text = Field(description="The product's name, as results print it.")
    source: Text = Field("Source not stated", description="One line on where the values come from.")
    status: Status = Field(
        "unstated",
        description="How far the values can be trusted. Write assessed only if all are from an ETA or the "
        "like; results point out any other status.",
    )
    provenance: Provenance | None = Field(
        default=None, description="The document that the values were taken from."
    )
    fit: FitRecord | None = Field(
        default=None,
        description="The tests behind a fitted curve. The command fit writes this table: do not edit it.",
    )
    _place: str = PrivateAttr("product")
    _path: Path | None = PrivateAttr(None)

    @model_validator(mode="before")
    @classmethod
    def _implied_status(cls, data: Any) -> Any:
        """A silent file can turn out fitted or illustrative, but never assessed."""
        if isinstance(data, dict) and "status" not in data:
            if data.get("fit"):
                return {**data, "status": "fitted"}
            if "illustrative" in str(data.get("source", "")).lower():
                return {**data, "status": "illustrative"}
        return data

    @model_validator(mode="after")
    def _fitted_is_not_assessed(self) -> Self:
        if self.fit and self.status != "fitted":
            raise BadKey("status", f' = "{self.status}" must be "fitted" while the file has a [fit] table')
        return self

    @property
    def status_line(self) -> str:
        """The status as a sentence for results and reports."""
        return _STATUS_LINES[self.status]

    @property
    def status_notes(self) -> tuple[Note, ...]:
        """What a result says about a product that is not assessed."""
        note = Note("status", "{line}", weight="condition", line=self.status_line)
        return () if self.status == "assessed" else (note,)

    @property
    def place(self) -> str:
        """The file or bundled name, for messages."""
        return self._place

    @property
    def path(self) -> Path | None:
        """The file that was read, if any. A product names no other file."""
        return self._path
