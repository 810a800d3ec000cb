"""The names of a site's states and of a run's outcomes. The first digit is the predator's."""

SITE_STATES = ("00", "01", "10", "11")
# Between the strategies of two typed species, in the name of a site's state.
JOINT = "+"
# "transient": one species has fixed, and the other is still on its way.
PHASES = (*SITE_STATES, "coexistence", "frozen", "transient")
