from hypothesis import given
from hypothesis import strategies as st

from bondfire.studies.depth.bracket import Bracket, Passing


def run(search, passes, at_once=None):
    tried = {}
    while depths := search.wanted(tried)[:at_once]:
        assert not tried.keys() & set(depths), "no depth is solved twice"
        tried |= {depth: passes(depth) for depth in depths}
    return search.span(tried), tried


@given(st.integers(40, 260), st.sets(st.integers(0, 19)), st.integers(40, 63))
def test_dips_within_the_stretch_are_found_as_by_trying_every_depth(threshold, dips, low):
    def passes(depth):
        return depth >= threshold and depth - threshold not in dips

    span, tried = run(Bracket(low_mm=low, high_mm=240, stretch_mm=20), passes)
    enough = [depth for depth in range(low, 241) if all(map(passes, range(depth, 241)))]
    assert (span and span.least_mm) == min(enough, default=None)
    assert len(tried) < 75


@given(st.integers(40, 260), st.integers(100, 300), st.sets(st.integers(48, 240), max_size=12), st.booleans())
def test_one_depth_at_a_time_finds_what_whole_rounds_find(least, most, dips, deepest_may_fail):
    def passes(depth):
        return least <= depth <= most and depth not in dips

    search = Bracket(low_mm=48, high_mm=240, stretch_mm=20, deepest_may_fail=deepest_may_fail)
    (whole, every), (single, fewer) = run(search, passes), run(search, passes, 1)
    assert single == whole == run(search, passes, 12)[0]
    assert every.keys() >= {48, *range(50, 241, 10)} and fewer.keys() <= every.keys()


def test_one_at_a_time_tries_nothing_below_the_last_failure():
    _, tried = run(Bracket(low_mm=48, high_mm=240, stretch_mm=20), lambda mm: mm >= 137, 1)
    assert tried.keys() == {130, *range(136, 158), *range(160, 241, 10)}


def test_a_gap_far_above_the_first_depth_that_passes_moves_the_answer():
    span, _ = run(
        Bracket(low_mm=48, high_mm=240, stretch_mm=20), lambda mm: mm >= 80 and not 150 <= mm <= 173
    )
    assert span == Passing(174, 194, 240)


def test_where_depth_can_harm_the_band_that_passes_is_given():
    def passes(depth):
        return 93 <= depth <= 156

    assert run(Bracket(low_mm=48, high_mm=240, stretch_mm=20), passes)[0] is None
    assert run(Bracket(low_mm=48, high_mm=240, stretch_mm=20, deepest_may_fail=True), passes)[0] == Passing(
        93, 113, 156
    )
