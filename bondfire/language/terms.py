"""The words of options and results, such as ``carbon`` or ``fine``, as a document prints them."""

from bondfire.language import Translatable, phrase, recognised

_TERMS = {
    str(word): word
    for word in (
        *(phrase("carbon"), phrase("stainless"), phrase("tabulated")),
        *(phrase("concrete"), phrase("steel"), phrase("mortar"), phrase("bond")),
        *(phrase("coarse"), phrase("default"), phrase("fine"), phrase("axisymmetric")),
        *(phrase("safe"), phrase("unsafe")),
        *(phrase("carbon steel"), phrase("stainless steel"), phrase("tabulated steel")),
        *(phrase("radius"), phrase("depth")),
        *(phrase("exponential"), phrase("power"), phrase("linear")),
    )
}
_FIRES = {str(name): name for name in (phrase("hydrocarbon"), phrase("external"), phrase("furnace record"))}
_PARAMETRIC = (
    phrase("parametric, O = {o:g}, b = {b:g}, q = {q:g}, slow growth"),
    phrase("parametric, O = {o:g}, b = {b:g}, q = {q:g}, medium growth"),
    phrase("parametric, O = {o:g}, b = {b:g}, q = {q:g}, fast growth"),
)


class _Capitalised(Translatable):
    def say(self, language: str) -> str:
        word = _TERMS[self.lower()]
        assert isinstance(word, Translatable)
        text = word.say(language)
        return text[:1].upper() + text[1:]


def fire_name(name: str) -> str:
    """A fire's name as a phrase, where it is a word of ours. A record keeps the name of its file."""
    return _FIRES.get(name) or recognised(name, *_PARAMETRIC)


def term(word: str, *, capital: bool = False) -> str:
    """One of our own words as a phrase. Never give it a user's."""
    if capital:
        return _Capitalised(word.capitalize()) if word in _TERMS else word.capitalize()
    return _TERMS.get(word, word)
