"""Any two-species 2×2 game, and all that such games share."""
