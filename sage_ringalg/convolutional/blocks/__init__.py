r"""
The block codes that come from ending and puncturing a convolutional code
"""
