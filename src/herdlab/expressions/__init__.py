"""The one reader of arithmetic in a study: parameters, equations and payoffs. Private."""

from herdlab.expressions.decimals import meant
from herdlab.expressions.evaluation import evaluate
from herdlab.expressions.reader import parse
from herdlab.expressions.tree import Call, Expression, ExpressionError, Name, Number, names
from herdlab.expressions.writing import symbol, tex, written

__all__ = [
    "Call",
    "Expression",
    "ExpressionError",
    "Name",
    "Number",
    "evaluate",
    "meant",
    "names",
    "parse",
    "symbol",
    "tex",
    "written",
]
