"""Figures, drawn from datasets alone. Private."""
