"""The names of the family's choices and categories, in the order of their codes."""

# Each response is √N or N, over 1 + b√N, 1 + bN or 1: (√N above, b√N below, bN below).
RESPONSES = {
    "defence": (True, False, True),
    "lotka_volterra": (False, False, False),
    "holling2": (False, False, True),
    "sqrt": (True, False, False),
    "sqrt_holling2": (True, True, False),
}
PREDATORS = ("generalist", "specialist")
SPECIES = ("N", "M", "P")
# The species present, as the bits of the code: N is 1, M is 2 and P is 4.
EQUILIBRIUM_KINDS = ("E_0", "E_N", "E_M", "E_NM", "E_P", "E_NP", "E_MP", "E_NMP")
