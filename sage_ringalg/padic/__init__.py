r"""
Exact `p`-adic arithmetic: periodic expansions, Hensel codes and Dixon's algorithm
"""
