"""What a result says about layers of protection, and about a front face that is out of the fire."""

from collections.abc import Iterator

from bondfire.inputs.parts.protection import Covering, Protection
from bondfire.language import joined, phrase
from bondfire.notes import Note
from thermal.fires import Fire, cools, hottest_after_c

STANDINGS = {
    "confirmed": phrase("confirmed by two sources"),
    "single source": phrase("from a single secondary source"),
    "recalled": phrase("recalled, with no source at hand"),
}
# By generic material: its name, and where its laws come from.
_WORDS = {
    "spray": (phrase("sprayed coat"), phrase("Gernay, Elhami Khorasani and Garlock (2016), the median")),
    "calcium-silicate": (phrase("calcium silicate board"), phrase("NIST's validation cases for FDS")),
    "stone-wool": (
        phrase("stone wool"),
        phrase("NIST's validation cases for FDS, without the binder's heat, which errs on the cold side"),
    ),
    "gypsum-board": (phrase("gypsum board"), phrase("Sultan (1996), type X")),
    "gypsum-plaster": (phrase("gypsum plaster"), phrase("thermo2d, after EN ISO 10456, without water")),
}
STAYS_IN_PLACE = Note(
    "protection",
    "That the protection stays in place, with closed joints and tight round any rod, needs a fire test of "
    "the product, such as to EN 13381-3. A heat model cannot show it. Tabulated values for bare steel and "
    "concrete take no credit for it.",
    weight="warning",
)
NO_CREDIT = Note(
    "no-credit",
    "A screw's values in fire are those of bare, heated steel: protection and an unheated front change none.",
    weight="condition",
)
UNHEATED_FRONT = Note(
    "unheated-front",
    "The fastener's own face and the fixture must stay out of the fire, in air at 20 °C. The rod's "
    "projection is adiabatic, so that it cools nothing. Tabulated values for steel take no credit for this.",
    weight="warning",
)


def material_name(covering: Covering) -> str:
    generic = covering.given.generic
    return _WORDS[generic.name][0] if generic else covering.given.name or phrase("your own material")


def material_source(covering: Covering) -> str:
    """Where its properties come from, and how well they are known."""
    if generic := covering.given.generic:
        source, standing = _WORDS[generic.name][1], STANDINGS[generic.standing]
        return phrase("generic values for study: {source}; {standing}", source=source, standing=standing)
    if covering.given.source:
        return phrase("as given, from {source}; not checked", source=covering.given.source)
    return phrase("as given, with no source stated; not checked")


def layers_in_words(protection: Protection) -> tuple[str, ...]:
    """Each layer that is there, from the concrete outward."""
    return tuple(
        phrase("{mm:g} mm of {name}", mm=layer.thickness_mm, name=material_name(covering))
        if layer.falls_min is None
        else phrase(
            "{mm:g} mm of {name} until it falls at {minutes:g} min",
            mm=layer.thickness_mm,
            name=material_name(covering),
            minutes=layer.falls_min,
        )
        for covering, layer in zip(protection.present, protection.layers, strict=True)
    )


def in_words(protection: Protection) -> str:
    return joined(" + ", layers_in_words(protection))


def protection_notes(protection: Protection, fire: Fire, minutes: float | None) -> Iterator[Note]:
    """For results up to ``minutes``. Nothing where no layer is there."""
    if not protection.present:
        return
    yield STAYS_IN_PLACE
    for covering, layer in zip(protection.present, protection.layers, strict=True):
        name, generic, rows = material_name(covering), covering.given.generic, covering.material.rows
        text = "Properties of {name}: {source}."
        yield Note(
            "protection-material", text, weight="condition", name=name, source=material_source(covering)
        )
        last_c = generic.valid_c[1] if generic else rows[-1][0]
        if len(rows) == 1:
            text = (
                "The properties of {name} are constant. They must be effective values for fire: "
                "a conductivity at room temperature can be ten times too low."
            )
            yield Note("protection-constant", text, weight="warning", name=name)
        elif minutes and (gas_c := _hottest_gas_c(fire, minutes, layer.falls_min)) > last_c:
            text = (
                "The data for {name} end at {last_c:g} °C, and the fire reaches {gas_c:.0f} °C. "
                "The last values are held beyond, which may be too cold."
            )
            yield Note("protection-range", text, weight="warning", name=name, last_c=last_c, gas_c=gas_c)


def _hottest_gas_c(fire: Fire, minutes: float, falls_min: float | None) -> float:
    """While a layer is there. A fire that cools is followed to its end."""
    if cools(fire) and falls_min is None:
        return hottest_after_c(fire, 0)
    last_min = min(minutes, falls_min or minutes)
    return max(fire.temperature_c(60 * last_min * step / 100) for step in range(101))
