from hypothesis import given, settings
from hypothesis import strategies as st

from slugcorr import Measurement, Profile, invert
from slugcorr.core.result import to_json

TESTS = st.tuples(
    st.sampled_from(["tube", "piezometer", "screen"]),
    st.sampled_from([5, 5.002, 5.5, 6, 6.03, 7, 12]),
    st.sampled_from([0.05, 1, 3, 30]),
    st.integers(-11, -2),
    st.sampled_from([None, 0.02]),
    st.sampled_from([None, None, None, "below", "above"]),
)


@settings(max_examples=10)
@given(st.lists(TESTS, min_size=1, max_size=5))
def test_even_tests_that_contradict_each_other_give_ordered_intervals(rows):
    tests = [
        Measurement(method, top, top + length * (method != "tube"), 10.0**power, sigma, bound=bound)
        for method, top, length, power, sigma, bound in rows
    ]
    result = invert(Profile(tests))
    assert to_json(result)
    assert all(layer.k for layer in result.layers)
    for one in (*result.layers, *result.untested, *result.cells):
        assert one.k is None or 1e-16 <= one.k_low <= one.k <= one.k_high <= 100
