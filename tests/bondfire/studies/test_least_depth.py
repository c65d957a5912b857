from hypothesis import given
from hypothesis import strategies as st

from bondfire.studies.depth.bracket import Bracket, Passing


def run(search, passes):
    tried = {}
    while depths := search.wanted(tried):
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
