"""The rows in which each lane keeps its run."""

from herdlab.numerics.integrator.equations import Equations
from herdlab.numerics.simd.code import Code
from herdlab.numerics.simd.memory import Index
from herdlab.numerics.simd.values import Value, maximum

# A lane's status. From DONE on it is that of a run which has ended.
EMPTY, IDLE, FRESH, RUNNING, DONE, CROSSED, STEP_LIMIT, BLOW_UP = range(8)


class State:
    """The rows `inputs` come from the same rows of the table of points, and `results` go back.

    Truths are stored as 0 and 1.
    """

    def __init__(self, code: Code, equations: Equations) -> None:
        self.code, self.kinds = code, equations.kinds
        self.size = size = len(self.kinds)
        self.lowest, self.highest, self.turns = (code.rows(size) for _ in range(3))
        self.crossing_step = code.row()
        first_plain = code.row_count
        self.status, self.t = code.rows(2)
        self.value = code.rows(size)
        first_input = code.row_count
        # A variable is `y`, or `unit·exp(y)` where `unit` is not 0.
        self.y, self.unit, self.peak, self.extinction_time = (code.rows(size) for _ in range(4))
        self.results, self.plain_results = range(code.row_count), range(first_plain, code.row_count)
        self.t_end, self.tolerance, self.section_variable, self.section_level = code.rows(4)
        self.parameters = code.rows(equations.parameter_count)
        self.inputs = range(first_input, code.row_count)

        # Of the first lane only, for the kernel as a whole.
        self.next_point, self.finished, self.waited = code.rows(3)
        self.point, self.attempts = code.rows(2)
        self.slope, self.floor = code.rows(size), code.rows(size)
        # The step to try next, by which method, and when to try the other.
        self.h, self.last_ideal, self.stiff, self.trial, self.next_trial = code.rows(5)
        # The step being taken. `error` is the square of its error over the tolerance, and
        # `stiffness` says whether an explicit one looks held back by its stability.
        self.length, self.error, self.stiffness = code.rows(3)
        self.end, self.end_slope = code.rows(size), code.rows(size)
        # An accepted step is kept while shorter ones, of length `look`, see inside it.
        self.look, self.kept_length = code.rows(2)
        self.kept, self.kept_slope = code.rows(size), code.rows(size)

    def allowance(self, i: Index) -> Value:
        """The error that the step may make in a variable."""
        return self.tolerance * (self.floor[i] + maximum(abs(self.end[i]), abs(self.y[i])))
