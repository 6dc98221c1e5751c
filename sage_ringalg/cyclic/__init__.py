r"""
Factors of `x^n - 1`, and linear and cyclic codes, over `\ZZ/p^a` and the `p`-adic integers
"""
