"""Wolf and Mangel (2007)."""

FIGURES = {
    "wolf_mangel.capture": "figures:capture",
    "wolf_mangel.food": "figures:food",
    "wolf_mangel.predator_fitness": "figures:predator_fitness",
    "wolf_mangel.prey_fitness": "figures:prey_fitness",
    "wolf_mangel.best_responses": "figures:best_responses",
    "wolf_mangel.equilibrium_sweep": "figures:equilibrium_sweep",
}
