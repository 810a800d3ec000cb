"""The equations of the three systems, as the paper writes them."""

from functools import cache

from herdlab.dynamics.system import System
from herdlab.expressions import names, parse
from herdlab.models.herd_defence.names import RESPONSES

_PREDATOR_GROWTH = {"generalist": "s*P*(1 - P/H)", "specialist": "-m*P"}


def _response(response: str, prey: str, b: str) -> str:
    herd, by_root, by_size = RESPONSES[response]
    exposed = f"sqrt({prey})" if herd else prey
    if by_root or by_size:
        return f"{exposed}/(1 + {b}*{exposed if by_root else prey})"
    return exposed


@cache
def system(model: str, response: str = "defence", predator: str = "generalist") -> System:
    """`model` is "one_prey", "two_herds" or "herd_and_solitary". Only the first has choices."""
    if model == "one_prey":
        kills = f"a*{_response(response, 'N', 'b')}*P"
        written = {
            "N": f"r*N*(1 - N/K) - {kills}",
            "P": f"{_PREDATOR_GROWTH[predator]} + e*({kills})",
        }
    else:
        of_N = f"a_N*{_response('defence', 'N', 'b_N')}*P"
        of_M = f"a_M*{_response('defence' if model == 'two_herds' else 'holling2', 'M', 'b_M')}*P"
        written = {
            "N": f"r*N*(1 - N/K) - {of_N} - c_NM*N*M",
            "M": f"q*M*(1 - M/J) - {of_M} - c_MN*M*N",
            "P": f"{_PREDATOR_GROWTH['generalist']} + e_N*({of_N}) + e_M*({of_M})",
        }
    rates = tuple(map(parse, written.values()))
    used = dict.fromkeys(name for rate in rates for name in names(rate))
    return System(tuple(written), tuple(name for name in used if name not in written), rates)
