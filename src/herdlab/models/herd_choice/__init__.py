"""Herding against intentional and opportunistic predators (Cressman and Garay 2011)."""
