r"""
Turbo codes: two recursive encoders and an interleaver, their distances and their error rates
"""
