from hypothesis import given
from hypothesis import strategies as st

from bondfire.reports.text import TextSpan, bold, printable, prose, sym


def runs(text):
    return [(span.text, span.style) for span in text.spans]


def test_a_subscript_holds_its_commas_but_not_those_of_the_sentence():
    assert runs(sym("N⁰_Rk,p,fi, then h_ef.")) == [
        ("N⁰", "plain"),
        ("Rk,p,fi", "sub"),
        (", then h", "plain"),
        ("ef", "sub"),
        (".", "plain"),
    ]


def test_powers_keep_their_sign_and_decimals():
    assert runs(sym("h_ef^1.5·θ^−1.7"))[2:] == [("1.5", "sup"), ("·θ", "plain"), ("−1.7", "sup")]


def test_keys_and_options_keep_their_underscores():
    assert runs(sym("`hef_mm` or --alpha-sus")) == [
        ("hef_mm", "code"),
        (" or ", "plain"),
        ("--alpha-sus", "code"),
    ]


def test_bold_text_takes_its_slots_in_order():
    assert runs(sym("{} **{} k_s** {}", "a", "b_1", "c")) == [
        ("a", "plain"),
        (" ", "plain"),
        ("b_1", "bold"),
        (" k", "bold"),
        ("s", "sub"),
        (" ", "plain"),
        ("c", "plain"),
    ]


@given(st.text(min_size=1))
def test_a_slot_is_never_read_as_markup(text):
    assert sym("θ_max {}", text).spans[-1] == TextSpan(printable(text))
    assert str(bold(text)) == printable(text)


def test_prose_lowers_symbols_but_not_keys_files_or_users_words():
    sentence = "ψ⁰_sus,fire and h_ef, from hef_mm in a_b.csv of **X_1 mortar**."
    text = prose(sentence, "X_1 mortar")
    assert [span.text for span in text.spans if span.style != "plain"] == ["sus,fire", "ef"]
    assert str(text) == sentence
