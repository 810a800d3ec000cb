"""Figures of the analysis of differential equations."""
