"""Lattices one after another, each with a seed of its own."""
