r"""
Polynomial matrices: their fractions, minors, normal forms and linear systems
"""
