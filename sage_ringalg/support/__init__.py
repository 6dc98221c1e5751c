r"""
What every topic shares: checks of arguments, size limits, lazy sets and long runs
"""
