r"""
Permutation polynomials modulo `N`, their inverses of least degree, and interleavers
"""
