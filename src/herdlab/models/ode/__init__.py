"""Differential equations that a study types out."""
