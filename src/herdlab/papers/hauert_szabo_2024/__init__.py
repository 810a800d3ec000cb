"""Hauert and Szabó (2024), whose published data test the lattice."""

FIGURES = {"hauert_szabo.cooperators": "figures:cooperators"}
