"""Runs the group-hunting game."""

from functools import partial

from herdlab.models.bimatrix.lattice import solve as on_lattice
from herdlab.models.bimatrix.mean_field import solve as in_mean_field
from herdlab.models.group_hunting.definition import GAME

lattice, mean_field = partial(on_lattice, GAME), partial(in_mean_field, GAME)
