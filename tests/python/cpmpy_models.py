"""Random CPMpy expressions over a few small variables, and their solutions by brute force."""

import itertools
import operator

import cpmpy as cp
import numpy as np
from cpmpy.exceptions import IncompleteFunctionError
from cpmpy.expressions.core import Comparison, Operator
from cpmpy.expressions.utils import argval, get_bounds
from cpmpy.tools.xcsp3 import globals as xcsp3


class Maker:
    def __init__(self, rng):
        self.rng = rng
        lows = [rng.choice([0, 0, 0, -1, -2]) for _ in range(3)]
        self.ints = [cp.intvar(lo, lo + rng.randint(2, 3)) for lo in lows]
        self.bools = [cp.boolvar(), cp.boolvar()]
        self.variables = self.ints + self.bools

    def constant(self):
        return self.rng.randint(-1, 3)

    def constants(self, count):
        return [self.constant() for _ in range(count)]

    def varying(self, depth):
        """A number that is neither a constant nor a Boolean."""
        if depth <= 0 or self.rng.random() < 0.55:
            return self.rng.choice(self.ints)
        return self.rng.choice([*FUNCTIONS.values()])(self, depth - 1)

    def number(self, depth):
        chance = self.rng.random()
        if chance < 0.2:
            return self.constant()
        return self.truth(depth - 1) if chance < 0.3 else self.varying(depth)

    def numbers(self, depth, count=None):
        """Often the variables themselves, so that permutations have solutions."""
        count = count or self.rng.randint(1, 3)
        if count <= 3 and self.rng.random() < 0.4:
            return self.rng.sample(self.ints, count)
        return [self.varying(depth), *(self.number(depth) for _ in range(count - 1))]

    def divisor(self, depth):
        """CPMpy refuses one that is always 0."""
        term = self.number(depth)
        return self.rng.choice(self.ints) if get_bounds(term) == (0, 0) else term

    def truth(self, depth):
        chance = self.rng.random()
        if depth < 0 or chance < 0.2:
            return self.rng.choice([*self.bools, *(~b for b in self.bools)])
        if chance < 0.55:
            return CONSTRAINTS["comparison"](self, depth)
        return self.rng.choice([*CONSTRAINTS.values()])(self, depth - 1)

    def truths(self, depth, count):
        constant = self.rng.random() < 0.15
        last = cp.BoolVal(self.rng.random() < 0.5) if constant else self.truth(depth)
        return [*(self.truth(depth) for _ in range(count - 1)), last]

    def in_context(self, constraint):
        """Required, implied, negated or reified."""
        p, q = self.bools
        return [
            constraint,
            p.implies(constraint),
            p.implies((self.ints[0] > 0).implies(constraint & q)),
            ~constraint,
            p == constraint,
        ]

    def rows(self, width, wildcards=False):
        def cell():
            return "*" if wildcards and self.rng.random() < 0.4 else self.constant()

        return [[cell() for _ in range(width)] for _ in range(self.rng.randint(1, 6))]

    def transitions(self):
        pairs = self.rng.sample([*itertools.product([5, 1, 2], range(-1, 3))], 9)
        return [(state, symbol, self.rng.choice([5, 1, 2])) for state, symbol in pairs]

    def diagram(self):
        first = [("root", v, self.rng.choice("ab")) for v in self.rng.sample(range(-1, 3), 3)]
        return first + [(n, v, "end") for n in "ab" for v in self.rng.sample(range(-1, 3), 2)]

    def tasks(self, depth):
        """Starts, durations and perhaps ends."""
        starts = self.numbers(depth, 2)
        durations = [self.rng.choice([0, 1, 2, 2, self.number(depth)]) for _ in starts]
        ends = [starts[0] + durations[0], self.number(depth)]
        return starts, durations, self.rng.choice([None, ends])

    def load(self, depth):
        """Demands and a capacity."""
        return [self.rng.choice([1, 2, self.number(depth)]) for _ in range(2)], self.number(depth)

    def assignments(self):
        """Gives the variables each combination of values in turn."""
        for values in itertools.product(*(range(x.lb, x.ub + 1) for x in self.variables)):
            for variable, value in zip(self.variables, values, strict=True):
                variable._value = bool(value) if variable.is_bool() else value
            yield values

    def solutions(self, constraints):
        return [values for values in self.assignments() if all(map(argval, constraints))]

    def current(self):
        return tuple(variable.value() for variable in self.variables)


def value_of(expression):
    try:
        return argval(expression)
    except IncompleteFunctionError:
        return None


class Tour(xcsp3.SubCircuit):
    """CPMpy's own `value` mistakes some successors that lie outside the list."""

    def value(self):
        successors = [argval(term) for term in self.args]
        moving = {node for node, successor in enumerate(successors) if successor != node}
        return any(
            all(successors[a] == b for a, b in zip(order, order[1:] + order[:1], strict=True))
            for order in itertools.permutations(moving)
        )


class TourThrough(xcsp3.SubCircuitWithStart):
    def value(self):
        *successors, node = self.args
        return Tour(successors).value() and argval(successors[node]) != node


class OwnInverse(xcsp3.InverseOne):
    """CPMpy's own `value` counts negative indices from the end."""

    def value(self):
        return cp.Inverse(self.args[0], self.args[0]).value()


FUNCTIONS = {
    "sum": lambda m, d: Operator("sum", m.numbers(d)),
    "wsum": lambda m, d: Operator("wsum", [m.constants(2), m.numbers(d, 2)]),
    "sub": lambda m, d: Operator("sub", m.numbers(d, 2)),
    "negative": lambda m, d: Operator("-", [m.varying(d)]),
    "mul": lambda m, d: cp.Multiplication(*m.numbers(d, 2)),
    "div": lambda m, d: cp.Division(m.varying(d), m.divisor(d)),
    "mod": lambda m, d: cp.Modulo(m.varying(d), m.divisor(d)),
    "pow": lambda m, d: cp.Power(m.varying(d), m.rng.randint(0, 3)),
    "abs": lambda m, d: cp.Abs(m.varying(d)),
    "min": lambda m, d: cp.Minimum(m.numbers(d)),
    "max": lambda m, d: cp.Maximum(m.numbers(d)),
    "element": lambda m, d: cp.Element(m.numbers(d), m.varying(d)),
    "constant element": lambda m, d: cp.Element(np.array(m.constants(3)), m.varying(d)),
    "matrix element": lambda m, d: cp.NDElement(
        [m.numbers(d, 3), m.constants(3)], [m.varying(d), m.varying(d)]
    ),
    "count": lambda m, d: cp.Count(m.numbers(d), m.number(d)),
    "among": lambda m, d: cp.Among(m.numbers(d), m.constants(2)),
    "nvalue": lambda m, d: cp.NValue(m.numbers(d)),
    "nvalue except": lambda m, d: cp.NValueExcept(m.numbers(d), m.constant()),
    "choice": lambda m, d: xcsp3.IfThenElseNum(m.truth(d), m.number(d), m.number(d)),
}

CONSTRAINTS = {
    "comparison": lambda m, d: Comparison(
        m.rng.choice(sorted(Comparison.allowed)), m.varying(d + 1), m.number(d)
    ),
    "and": lambda m, d: Operator("and", m.truths(d, 2)),
    "or": lambda m, d: Operator("or", m.truths(d, 3)),
    "implies": lambda m, d: Operator("->", m.truths(d, 2)),
    "not": lambda m, d: Operator("not", [m.truth(d)]),
    "iff": lambda m, d: m.rng.choice([operator.eq, operator.ne])(m.truth(d), m.truth(d)),
    "xor": lambda m, d: cp.Xor(m.truths(d, m.rng.randint(1, 3))),
    "if": lambda m, d: cp.IfThenElse(*m.truths(d, 3)),
    "alldifferent": lambda m, d: cp.AllDifferent(m.numbers(d)),
    "except 0": lambda m, d: cp.AllDifferentExcept0(m.numbers(d, 3)),
    "except": lambda m, d: cp.AllDifferentExceptN(m.numbers(d, 4), m.constants(2)),
    "allequal": lambda m, d: cp.AllEqual(m.numbers(d)),
    "allequal except": lambda m, d: cp.AllEqualExceptN(m.numbers(d, 3), m.constants(1)),
    "precedence": lambda m, d: cp.Precedence(m.numbers(d, 3), m.rng.sample(range(3), 2)),
    "reservoir": lambda m, d: cp.Reservoir(m.numbers(d, 3), [2, -1, -1], 0, 1),
    "increasing": lambda m, d: cp.Increasing(m.numbers(d)),
    "inverse": lambda m, d: cp.Inverse(m.numbers(d, 2), m.numbers(d, 2)),
    "own inverse": lambda m, d: OwnInverse([m.varying(d), *m.rng.sample(m.ints, 2)]),
    "circuit": lambda m, d: cp.Circuit(m.numbers(d, m.rng.randint(2, 3))),
    "subcircuit": lambda m, d: Tour([*m.rng.sample(m.ints, 3), m.rng.choice([3, m.varying(d)])]),
    "subcircuit through": lambda m, d: TourThrough(m.ints, start_index=m.rng.randrange(3)),
    "table": lambda m, d: cp.Table(m.numbers(d, 2), m.rows(2)),
    "negative table": lambda m, d: cp.NegativeTable(m.numbers(d, 2), m.rows(2)),
    "short table": lambda m, d: cp.ShortTable(m.numbers(d, 3), m.rows(3, wildcards=True)),
    "regular": lambda m, d: cp.Regular(
        [m.varying(d) for _ in range(3)], m.transitions(), 1, m.rng.sample([5, 1, 2], 2)
    ),
    "mdd": lambda m, d: cp.MDD([m.varying(d), m.varying(d)], m.diagram()),
    "in": lambda m, d: cp.InDomain(m.varying(d), m.constants(3)),
    "not in": lambda m, d: xcsp3.NotInDomain(m.varying(d), [m.constant(), m.number(d)]),
    "cardinality": lambda m, d: cp.GlobalCardinalityCount(
        m.numbers(d, 3), m.constants(2), [m.number(d), 1], closed=m.rng.random() < 0.3
    ),
    "fixed cardinality": lambda m, d: cp.GlobalCardinalityCount(
        m.numbers(d, 3), m.constants(2), [m.constant(), 1], closed=m.rng.random() < 0.3
    ),
    "lex": lambda m, d: m.rng.choice([cp.LexLess, cp.LexLessEq])(m.numbers(d, 2), m.numbers(d, 2)),
    "lex chain": lambda m, d: m.rng.choice([cp.LexChainLess, cp.LexChainLessEq])(
        [m.numbers(d, 2) for _ in range(3)]
    ),
    "no overlap": lambda m, d: cp.NoOverlap(*m.tasks(d)),
    "optional no overlap": lambda m, d: cp.NoOverlapOptional(*m.tasks(d), m.truths(d, 2)),
    "cumulative": lambda m, d: cp.Cumulative(*m.tasks(d), *m.load(d)),
    "optional cumulative": lambda m, d: cp.CumulativeOptional(
        *m.tasks(d), *m.load(d), m.truths(d, 2)
    ),
}
