import itertools
import operator
import pickle
import signal
import subprocess
import sys
import threading

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from problems import ROOT, SPEAKERS, TIMETABLES, golomb, queens

import alldiff
from alldiff import Model, Status

ARITHMETIC = [operator.add, operator.sub, operator.mul, operator.floordiv, operator.mod]
COMPARISONS = [operator.eq, operator.ne, operator.lt, operator.le, operator.gt, operator.ge]

formulas = st.recursive(
    st.sampled_from(["x", "y", -2, 3]),
    lambda inner: (
        st.tuples(st.sampled_from([operator.neg, abs]), inner)
        | st.tuples(st.sampled_from(ARITHMETIC), inner, inner)
    ),
    max_leaves=5,
)


def computed(formula, x, y):
    """The same code builds an expression from variables and a number from numbers."""
    if isinstance(formula, tuple):
        return formula[0](*(computed(part, x, y) for part in formula[1:]))
    return {"x": x, "y": y}.get(formula, formula + 0 * x if isinstance(formula, int) else None)


def solutions_of(model):
    return sorted(solution[model.variables] for solution in model.solutions())


@given(st.tuples(st.sampled_from(COMPARISONS), formulas, formulas), st.booleans())
def test_operators_mean_what_they_do_on_integers(formula, negated):
    def holds(x, y):
        try:
            return computed(formula, x, y)
        except ZeroDivisionError:
            return False

    model = Model()
    constraint = computed(formula, *model.int_vars(2, -3, 3))
    model += ~constraint if negated else constraint
    points = itertools.product(range(-3, 4), repeat=2)
    assert solutions_of(model) == [list(p) for p in points if holds(*p) != negated]


def distinct(*values):
    return len(set(values)) == len(values)


@pytest.mark.parametrize(
    ("constraint", "definition"),
    [
        (
            lambda x: 7 - 2 ** x[0] == 5 // (x[1] + 1) + 7 % x[2],
            lambda a, b, c: c and 7 - 2**a == 5 // (b + 1) + 7 % c,
        ),
        (lambda x: (x[0] > 0) & (x[1] > 1) | (x[2] == 0) ^ True, lambda a, b, c: a and b > 1 or c),
        (lambda x: (x[0] > 1).implies(x[1].is_in([0, 3])), lambda a, b, c: a < 2 or b in (0, 3)),
        (lambda x: x == np.array([1, 2, 3]), lambda *p: p == (1, 2, 3)),
        (lambda x: np.array([1, 2, 3]) > x, lambda a, b, c: a < 1 and b < 2 and c < 3),
        (lambda x: x[:2] < x[2], lambda a, b, c: max(a, b) < c),
        (lambda x: np.int64(2) == x[x[0]], lambda *p: p[0] < 3 and p[p[0]] == 2),
        (lambda x: (x != 1).sum() == x @ [1, 0, 1], lambda *p: 3 - p.count(1) == p[0] + p[2]),
        (
            lambda x: alldiff.element([3, 0, 1], x[0]) == x[1],
            lambda a, b, c: a < 3 and [3, 0, 1][a] == b,
        ),
        (lambda x: alldiff.maximum(x) - alldiff.minimum(*x) == 2, lambda *p: max(p) - min(p) == 2),
        (lambda x: alldiff.occurrences(x, 3) == 2, lambda *p: p.count(3) == 2),
        (
            lambda x: alldiff.equal(alldiff.weighted_sum(x, [1, 2, -3]), 1, "domain"),
            lambda a, b, c: a + 2 * b - 3 * c == 1,
        ),
        (
            lambda x: alldiff.any_of(x == 0) & alldiff.parity(x > 1),
            lambda *p: 0 in p and sum(v > 1 for v in p) % 2,
        ),
        (lambda x: alldiff.all_different(x, 2, level="range"), lambda *p: distinct(*p, 2)),
        (lambda x: alldiff.all_different_except(x, 0), lambda *p: distinct(*filter(None, p))),
        (
            lambda x: alldiff.dynamic_all_different(x[:2], [True, x[2] > 0]),
            lambda a, b, c: a != b or not c,
        ),
        (
            lambda x: alldiff.symmetric_all_different(x[:2], self_pairs=False, first=1),
            lambda a, b, c: (a, b) == (2, 1),
        ),
        (
            lambda x: alldiff.weighted_all_different(
                x[:2], [[1, None, 2], {1: 0, 2: 1}], x[2], first=1
            ),
            lambda *p: p in [(1, 2, 2), (3, 1, 2), (3, 2, 3)],
        ),
        (
            lambda x: alldiff.global_cardinality(x, {0: 1, 3: (1, 9)}),
            lambda *p: p.count(0) == 1 and 3 in p,
        ),
        (lambda x: alldiff.inverse(x, [1, 2, 0]), lambda *p: p == (2, 0, 1)),
        (lambda x: alldiff.circuit(x, first=1), lambda *p: p in [(2, 3, 1), (3, 1, 2)]),
        (lambda x: alldiff.subcircuit(x), lambda *p: sorted(p) == [0, 1, 2]),
        (lambda x: alldiff.table(x, np.eye(3, dtype=int)), lambda *p: sum(p) == 1),
        (lambda x: alldiff.regular(x, [(0, 1, 0), (0, 2, 5)], 0, [5]), lambda *p: p == (1, 1, 2)),
        (lambda x: alldiff.lex_less(x, [1, 2, 0]), lambda *p: p < (1, 2, 0)),
        (lambda x: alldiff.lex_less_equal(x, [1, 2, 0]), lambda *p: p <= (1, 2, 0)),
        (lambda x: alldiff.cumulative(x, [1, 1, 1], [2, 1, 1], 2), lambda a, b, c: a not in (b, c)),
        (lambda x: alldiff.disjunctive(x, [2, 1, 1]), lambda a, b, c: distinct(a, a + 1, b, c)),
    ],
)
def test_each_constraint_has_the_solutions_of_its_definition(constraint, definition):
    model = Model()
    model += constraint(model.int_vars(3, 0, 3))
    expected = [list(p) for p in itertools.product(range(4), repeat=3) if definition(*p)]
    assert expected and solutions_of(model) == expected


def test_the_speakers():
    model = Model()
    slot = {name: model.var(window, name) for name, window in SPEAKERS.items()}
    model += alldiff.all_different(slot)
    result = model.solve(time_limit=60, threads=2)
    assert result.status == Status.SATISFIED and result["Luca"] == 1
    assert result[slot] == result.solution.as_dict() and list(result[slot].values()) in TIMETABLES
    assert slot["Luca"].domain == set(range(1, 7))


def test_optimisation_reports_each_improvement():
    model, marks = golomb(7)
    seen = []
    result = model.solve(on_solution=lambda solution: seen.append(solution[marks[-1]]))
    assert (result.status, result.objective, result.bound) == ("optimal", 25, 25)
    assert seen == sorted(set(seen), reverse=True) and result[marks][-1] == seen[-1]
    assert result.statistics.failures > 0 and model.goal == "minimize"
    assert not model.solve(better_than=25)
    model.maximize(marks[-1])
    assert model.solve().objective == 49


def test_search_orders_hints_and_subproblems():
    model, row = queens(8)
    assert sum(model.count(subproblem=piece) for piece in model.split(9)) == model.count() == 92
    hinted = model.copy()
    hinted.hint(row, [4, 2, 8, 6, 1, 3, 5, 7])
    assert hinted.solve()[list(row)] == [4, 2, 8, 6, 1, 3, 5, 7]
    model.branch(row, value_order="max")
    assert model.solve(learning=False, level="value")[list(row)] == [8, 4, 1, 3, 6, 2, 7, 5]


def test_solutions_are_lazy_and_outlive_changes_to_the_model():
    model, row = queens(30)
    solutions = model.solutions()
    model += False
    assert len({tuple(s[row]) for s in itertools.islice(solutions, 3)}) == 3
    del solutions
    assert model.solve().status == Status.UNSATISFIABLE


def test_a_limit_never_passes_for_a_count():
    with pytest.raises(alldiff.Error, match="incomplete"):
        queens(30)[0].count(time_limit=0.05)


def test_callbacks_stop_a_solve_and_their_exceptions_pass():
    model, _ = queens(30)
    assert not model.for_each_solution(lambda _: False).complete
    with pytest.raises(ZeroDivisionError):
        model.for_each_solution(lambda _: 1 / 0)


def test_other_threads_run_during_a_solve():
    started, answered = threading.Event(), threading.Event()

    def wait_for_an_answer(_):
        started.set()
        return not answered.is_set()

    other = threading.Thread(target=lambda: (started.wait(), answered.set()))
    other.start()
    queens(30)[0].for_each_solution(None, on_progress=wait_for_an_answer, time_limit=60)
    assert answered.is_set()


def test_ctrl_c_interrupts_a_solve():
    program = (
        "import problems; problems.queens(30)[0].count(on_progress=lambda _: print(flush=True))"
    )
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    # A shell that runs the tests in the background makes its children ignore SIGINT.
    prelude = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler); "
    command = [sys.executable, "-c", prelude + program]
    with subprocess.Popen(command, cwd=ROOT / "tests/python", **pipes) as child:
        try:
            child.stdout.readline()
            child.send_signal(signal.SIGINT)
            assert "KeyboardInterrupt" in child.communicate(timeout=30)[1]
        finally:
            child.kill()


def test_models_pickle_with_their_variables():
    model, row = pickle.loads(pickle.dumps(queens(6)))
    model += row[0] == 2
    result = pickle.loads(pickle.dumps(model.solve()))
    assert model.count() == 1 and result["row[1]"] == 4


def test_a_pickle_of_the_first_release_opens():
    model, marks = pickle.loads((ROOT / "tests/python/version1.pickle").read_bytes())
    assert model.solve()[marks[-1]] == 11


def test_flatzinc_outputs_keep_their_shape(tmp_path):
    (tmp_path / "a.fzn").write_text(
        "var 1..2: x; var bool: b :: output_var;\n"
        "array [1..2] of var int: a :: output_array([1..1, 1..2]) = [x, 7];\n"
        "constraint int_eq_reif(x, 2, b); solve maximize x;\n"
    )
    model = pickle.loads(pickle.dumps(Model.from_flatzinc(tmp_path / "a.fzn")))
    assert model.solve().solution.as_dict() == {"b": True, "a": [[2, 7]]}


@pytest.mark.parametrize(
    ("misuse", "kind", "words"),
    [
        (lambda m, x: bool(x == 1), TypeError, "no truth value"),
        (lambda m, x: 0 < x < 2, TypeError, "no truth value"),
        (lambda m, x: x // 1.5, TypeError, "not float"),
        (lambda m, x: x / x, TypeError, "constant divisor"),
        (lambda m, x: alldiff.all_different(x / 2, x), TypeError, "needs an integer"),
        (lambda m, x: (x / 2) * (x / 2), TypeError, "cannot be multiplied"),
        (lambda m, x: x <= float("nan"), alldiff.Error, "not a number"),
        (lambda m, x: m.minimize(x * float("inf")), alldiff.Error, "not finite"),
        (lambda m, x: m.add("x"), TypeError, "not str"),
        (lambda m, x: m.solve(timeout=1), TypeError, "'timeout'"),
        (lambda m, x: pickle.dumps(x + 1), TypeError, "cannot"),
        (lambda m, x: m.add(x), alldiff.Error, "'x' is used as a Boolean"),
        (lambda m, x: Model().add(x == 1), alldiff.Error, "another model"),
        (lambda m, x: x + 2**63, alldiff.Error, "overflow"),
        (lambda m, x: m.solve(threads=0), alldiff.Error, "threads"),
        (lambda m, x: m.solve(threads=-1), alldiff.Error, "not a valid threads"),
        (lambda m, x: m.solve(time_limit=float("nan")), alldiff.Error, "time limit"),
        (lambda m, x: m.count(subproblem=[(9, "==", 0)]), alldiff.Error, "variable 9"),
        (lambda m, x: m.branch([x], "best"), alldiff.Error, "unknown variable order"),
        (lambda m, x: m.restart("luby", 0), alldiff.Error, "at least 1"),
        (lambda m, x: m.hint([x], [1, 2]), alldiff.Error, "differ in length"),
        (lambda m, x: m.solution_of([9]), alldiff.Error, "not a solution"),
        (lambda m, x: Model.from_flatzinc("missing.fzn"), alldiff.Error, "missing.fzn"),
        (
            lambda m, x: pickle.loads(pickle.dumps(m).replace(b"model\n\1\1", b"model\n\1\2")),
            alldiff.Error,
            "damaged",
        ),
    ],
)
def test_misuse_raises(misuse, kind, words):
    model = Model()
    with pytest.raises(kind, match=words):
        misuse(model, model.int_var(0, 3, "x"))


def test_expressions_index_every_axis_and_never_spill_into_the_next_row():
    model = alldiff.Model()
    grid = model.int_vars((2, 3), 0, 9)
    cells = np.array([[4, 5, 6], [7, 8, 9]])
    i, j = model.int_var(-1, 2), model.int_var(-1, 3)
    model += grid == cells, grid[i, j] >= 0
    found = [*model.solutions()]
    assert sorted(each[[i, j]] for each in found) == [[a, b] for a in range(2) for b in range(3)]
    for each in found:
        a, b = each[[i, j]]
        assert each[[grid[i, j], grid[1, j], grid[i, -1]]] == [
            cells[a, b],
            cells[1, b],
            cells[a, 2],
        ]
        assert each[grid[i]].tolist() == cells[a].tolist()
        assert each[grid[:, j]].tolist() == cells[:, b].tolist()
        assert each[grid[[0, 1], [j, i]]].tolist() == [cells[0, b], cells[1, a]]
        assert each[alldiff.element(cells, (i, j))] == cells[a, b]


def test_options_may_be_numpy_numbers():
    model = alldiff.Model()
    model.int_vars(2, 1, 3)
    options = {"seed": np.int64(3), "threads": np.uint8(1), "learning": np.True_}
    assert model.count(time_limit=np.float32(60), **options) == 9
    assert len(model.split(np.int64(3))) > 1
