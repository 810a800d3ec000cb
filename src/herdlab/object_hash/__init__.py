"""A hash of Python objects as they are in memory, with all that their functions refer to.

A notebook's model has no file to hash. The hash errs on one side: equal things may differ in it,
which costs time, and things that differ must not agree, which would bring back stale results.
"""
