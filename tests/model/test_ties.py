from msched.model.ties import is_lower, is_tie


def test_rounding_makes_no_difference_at_any_scale():
    for scale in (1e-9, 1, 1e15):
        assert is_tie((0.1 + 0.2) * scale, 0.3 * scale)
        assert not is_lower(0.3 * scale, (0.1 + 0.2) * scale)
        assert is_lower(0.3 * scale, 0.3000000001 * scale)


def test_only_zero_ties_with_zero():
    assert (is_tie(0, 0), is_tie(0, 1e-30), is_lower(0, 1e-30), is_lower(1, 0)) == (True, False, True, False)
