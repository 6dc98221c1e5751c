r"""
Exact convolution: ``rings`` and ``integers`` are the ways in, and ``engine`` keeps the compiled plans
"""
