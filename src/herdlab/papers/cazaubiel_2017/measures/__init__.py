"""What the figures and the claims both measure in their datasets.

A function that keeps the dimension `replicate` measures each run apart. The points of a replicate
share their random numbers, so only the spread between replicates gives an honest error.
"""
