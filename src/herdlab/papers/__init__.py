"""One folder a paper, with its measures, figures and claims. Private.

A folder's `__init__` imports nothing, and its `FIGURES` maps each figure kind to the
`module:function` in the folder that draws it. Its module `claims`, if any, has a tuple `CLAIMS`.
"""
