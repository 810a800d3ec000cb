"""Games of one species with known results, which test `matrix_game.lattice`."""

FIGURES = {
    "classic_games.cooperators": "figures:cooperators",
    "classic_games.ising": "figures:ising",
    "classic_games.moran": "figures:moran",
}
