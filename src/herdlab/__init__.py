"""herdlab."""
