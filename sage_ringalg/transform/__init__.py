r"""
Polynomial transforms over finite fields, and exact cyclic convolution
"""
