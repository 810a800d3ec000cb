"""Runs the game with eight free payoffs."""

from functools import partial

from herdlab.models.bimatrix.definition import GAME
from herdlab.models.bimatrix.lattice import solve as on_lattice
from herdlab.models.bimatrix.mean_field import solve as in_mean_field

lattice, mean_field = partial(on_lattice, GAME), partial(in_mean_field, GAME)
