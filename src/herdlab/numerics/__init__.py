"""Numerical methods that know no ecology. Private."""
