"""Machine code for SIMD lanes of floats, from Python that is traced once.

It compiles in a tenth of numba's time, so new equations can have a kernel of their own. Every
operation is one that IEEE 754 rounds exactly, so no result depends on the CPU or on other lanes.
"""
