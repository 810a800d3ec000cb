"""Acotto and Venturino (2023): herds that fight back, and the predators that hunt them."""
