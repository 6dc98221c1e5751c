r"""
Polynomial matrices as multidimensional convolutional encoders, and their inverses
"""
