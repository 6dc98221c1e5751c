r"""
The trellis of an encoder in one variable: distances, decoding and pictures
"""
