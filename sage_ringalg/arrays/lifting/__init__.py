r"""
Exact linear systems over the integers, by Dixon's `p`-adic lifting
"""
