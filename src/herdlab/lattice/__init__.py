"""The engine for two-species 2×2 games on a lattice. Private."""
