"""Attack rate against foraging distance, with false attacks (Wolf and Mangel 2007)."""
