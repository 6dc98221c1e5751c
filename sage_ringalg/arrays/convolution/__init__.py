r"""
The engine behind every convolution: ``engine`` chooses a method, and each other module is one
"""
