"""Slips of pasted and retyped TOML are refused with their cause."""

import pytest

from bondfire import InputError, load_product


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('```toml\nname = "A"\n```\n', "fence of a code block"),
        ('format = "1"\nname = "A"\n', "without quotes"),
    ],
)
def test_the_cause_is_named(tmp_path, text, cause):
    (tmp_path / "p.toml").write_text(text)
    with pytest.raises(InputError, match=cause):
        load_product(tmp_path / "p.toml")
