"""The routes that a case asks for where EN 1992-4 Annex D gives no cone, pry-out or edge resistance."""

from itertools import permutations
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from bondfire.inputs.documents import Strict
from bondfire.inputs.fields import BadKey, Minutes, Text, Within, listed


def _said(text: str) -> str:
    if not any(letter.isalnum() for letter in text):
        raise ValueError("must be given in words")
    return text


_Words = Annotated[Text, AfterValidator(_said)]


class RouteTable(Strict):
    """A route that the engineer answers for."""

    reason: _Words = Field(
        description="Why you hold this route to be sound here. The result and the report print your words."
    )


class ReducedSectionTable(RouteTable):
    """Each heated side or back face moves in to an isotherm."""

    isotherm_c: Annotated[float, Within(100, 500, "°C")] = Field(
        300.0, description="Concrete hotter than this is taken away. A lower temperature is safer."
    )


class ResistanceTest(RouteTable):
    """A resistance from a fire test of this fastening, in this member and fire, loaded in this way."""

    mode: Literal["cone", "pryout", "edge"] = Field(description="The failure mode that the test covers.")
    edge: Literal["x_min", "x_max", "y_min", "y_max"] | None = Field(
        None, description="The edge that was tested. Only for the mode edge."
    )
    minutes: Minutes = Field(description="The time of fire up to which the resistance holds.")
    resistance_kn: Annotated[float, Within(0.01, 10_000, "kN")] = Field(
        description="The characteristic resistance of the whole fastening. It is divided by the partial "
        "factor for fire."
    )
    source: _Words = Field(description="The test report, and the place in it.")

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if not self.minutes:
            raise BadKey("minutes", " = 0 must be a time in fire")
        if self.mode == "edge" and not self.edge:
            raise BadKey("edge", ' is missing: name the edge that was tested, such as "x_min"')
        if self.mode != "edge" and self.edge:
            raise BadKey("edge", f' must be left out, since mode is "{self.mode}"')
        return self


class JudgementTable(Strict):
    """Routes for concrete modes outside EN 1992-4 Annex D. None gives a pass or a rating."""

    equivalent_exposure: RouteTable | None = Field(
        None,
        description="For another fire, or more than 120 min: apply Annex D at the time of ISO 834 that "
        "heats the bare member as much.",
    )
    reduced_section: ReducedSectionTable | None = Field(
        None,
        description="For fire on several sides: move each heated side or back face in to an isotherm, and "
        "apply Annex D to what is left.",
    )
    tested: Annotated[
        tuple[ResistanceTest, ...],
        Field(max_length=100),
        BeforeValidator(listed, json_schema_input_type=ResistanceTest | list[ResistanceTest]),
    ] = Field(
        (),
        description="Resistances from fire tests of this fastening, in this member and fire, loaded in this "
        "way.",
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if not (self.equivalent_exposure or self.reduced_section or self.tested):
            raise ValueError("must ask for equivalent_exposure, reduced_section or tested, with a reason")
        for early, late in permutations(self.tested, 2):
            alike = (early.mode, early.edge) == (late.mode, late.edge)
            if alike and early.minutes <= late.minutes and early.resistance_kn < late.resistance_kn:
                raise BadKey(
                    "tested",
                    f": {late.resistance_kn:g} kN for {late.mode} at {late.minutes:g} min must be at most "
                    f"the {early.resistance_kn:g} kN at {early.minutes:g} min",
                )
        return self

    def test_for(self, mode: str, edge: str | None, minutes: float) -> ResistanceTest | None:
        """The shortest test that lasted this long. Nothing is interpolated."""
        lasted = (
            one for one in self.tested if (one.mode, one.edge) == (mode, edge) and one.minutes >= minutes
        )
        return min(lasted, key=lambda one: one.minutes, default=None)
