"""The choices of a run, in the order in which parameters list them."""

RULES = ("proportional", "fermi", "imitate_best", "logit", "death_birth", "birth_death")
PROPORTIONAL, FERMI, IMITATE_BEST, LOGIT, DEATH_BIRTH, BIRTH_DEATH = range(len(RULES))
STARTS = ("random", "patch", "single")
MOST_STRATEGIES = 8

# The number of neighbours, which a random regular graph takes from a parameter instead, and the
# power of L that gives the number of sites.
NEIGHBOURHOODS = {
    "von_neumann": (4, 2),
    "moore": (8, 2),
    "well_mixed": (4, 2),
    "ring": (2, 1),
    "honeycomb": (3, 2),
    "triangular": (6, 2),
    "cubic": (6, 3),
    "random_regular": (0, 2),
}
# On these an attempt draws a row and a column. Elsewhere it draws a site.
SQUARE = ("von_neumann", "moore", "well_mixed")
