import pytest
from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from sage.all import GF, PolynomialRing, TermOrder, matrix, vector
from sage.libs.singular.option import opt, opt_ctx, opt_verb

from sage_ringalg import ConvolutionalEncoder


@pytest.mark.parametrize("options", [{"deg_bound": 2}, {"mult_bound": 2}, {"return_sb": True, "red_tail": False}])
def test_the_users_options_are_ignored_and_kept(options):
    x, y = GF(5)["x, y"].gens()
    with opt_ctx(**options):
        assert (x * y + x) // x == y + 1  # Singular sets some options when Sage's own arithmetic turns to another ring
        before, E = opt.save(), ConvolutionalEncoder([[x**3 * y + 1, x**4]])
        assert E.is_zero_prime() and E.parity_check_matrix().nrows() == 1 and opt.save() == before


def test_an_interrupt_leaves_singular_as_it_was():
    P = GF(251)["x, y, z"]
    x, y, _ = P.gens()
    hard = ConvolutionalEncoder([[P.random_element(40, 6) + 1 for _ in range(4)]])
    before = int(opt_verb)
    with pytest.raises(AlarmInterrupt):
        try:
            alarm(0.3)
            hard.right_inverse()
        finally:
            cancel_alarm()
    assert int(opt_verb) == before
    assert ConvolutionalEncoder([[x, y]]).parity_check_matrix().nrows() == P.ideal(x, y).syzygy_module().nrows() == 1


@pytest.mark.parametrize(
    "order", ["negdegrevlex", "neglex", "lex", TermOrder("neglex", 1) + TermOrder("lex", 1)], ids=str
)
@pytest.mark.parametrize(
    "rows", [[["1 + x", "y"]], [["1 + x", "x"]], [["1 + x", "y + x*y"]], [["1", "x", "y"], ["y", "1", "x"]]]
)
def test_the_term_order_makes_no_difference(order, rows):
    P = PolynomialRing(GF(5), "x, y", order=order)
    E, usual = ConvolutionalEncoder(matrix(P, rows)), ConvolutionalEncoder(matrix(GF(5)["x, y"], rows))
    for question in ("is_zero_prime", "is_minor_prime", "is_left_factor_prime", "is_catastrophic"):
        assert getattr(E, question)() == getattr(usual, question)()
    checks, u = E.parity_check_matrix(), vector(P, ["1 + x*y"] * len(rows))
    assert checks.base_ring() is P and checks.change_ring(usual.base_ring()) == usual.parity_check_matrix()
    assert E.unencode(E.encode(u)) == u and E.unencode(E(u)).base_ring() is P
    if E.is_zero_prime():
        assert E.right_inverse().base_ring() is P and E.matrix() * E.right_inverse() == 1
