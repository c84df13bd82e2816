"""Drives the real `minizinc` and `fzn-alldiff`."""

import resource
import signal
import subprocess

import pytest
from driver import BUILD, SEPARATOR, minizinc, minizinc_version, solutions

X = "array [-1..2] of var -1..2: x; "
BITS = "array [1..2] of var bool: p; array [1..2] of var bool: q; "
DURATIONS = "array [-1..2] of var 0..2: d; constraint d[-1] = 2 /\\ d[0] = 1 /\\ d[1] < 2; "
GLOBALS = [
    X + "constraint all_different(x);",
    X + "var bool: b; constraint b <-> all_different(x);",
    X + "constraint alldifferent_except(x, {0, 2});",
    X + "constraint alldifferent_except_0(x);",
    X + "constraint symmetric_all_different(x);",
    X + "array [0..3] of var -2..2: y; constraint inverse(array1d(-1..2, [v + 1 | v in x]), y);",
    X + "constraint circuit(x);",
    "array [3..6] of var 3..6: y; constraint subcircuit(y);",
    X + "array [1..2] of var 0..3: c; constraint global_cardinality(x, [0, 2], c);",
    X + "array [1..2] of var 0..3: c; constraint global_cardinality_closed(x, [0, 2], c);",
    X + "constraint global_cardinality(x, [0, 2], [1, 2]);",
    X + "constraint global_cardinality(x, [0, 1], [1, 0], [2, 1]);",
    X + "constraint global_cardinality_closed(x, [0, 1, 2], [1, 0, 0], [2, 1, 3]);",
    X + "var 0..2: n; var 0..1: v; constraint count(x, v, n) /\\ count(x, 2, n);",
    X + "constraint table(x, array2d(1..2, -1..2, [0, 1, 2, 2, 1, 1, 0, -1]));",
    BITS + "constraint table(p, [| true, false | false, false |]) /\\ lex_less(p, q);",
    BITS + "constraint lex_lesseq(p, q);",
    X + "constraint lex_less([x[0], x[1]], [x[2], x[-1], 0]) /\\ lex_lesseq([x[0]], [x[1]]);",
    X + "constraint regular(x, 2, 2, [| 1, 2 | 1, 0 |], 1, {1});",
    X + "constraint regular(x, 2, 0..1, array2d(1..2, 0..1, [1, 2, 1, 0]), 1, {2});",
    X + DURATIONS + "constraint cumulative(x, d, array1d(-1..2, [1, 2, 1, 1]), 2);",
    X + DURATIONS + "constraint disjunctive(x, d);",
    X + DURATIONS + "constraint disjunctive_strict(x, d);",
    X + "constraint max(x) - min(x) = 2 \\/ x[0] * x[1] > 1 \\/ x[x[2]] + x[0] + x[1] = 5;",
    "var set of 1..3: s; var set of 2..4: t; constraint card(s intersect t) = 1;",
]


@pytest.mark.parametrize("model", GLOBALS)
def test_globals_agree_with_their_decompositions(tmp_path, decomposing_gecode, model):
    expected = solutions(tmp_path, model, solver=decomposing_gecode)
    assert expected
    assert solutions(tmp_path, model) == expected


@pytest.mark.parametrize(
    ("ours", "meaning"),
    [
        ("pairing(x)", "symmetric_all_different(x) /\\ forall (i in -1..2) (x[i] != i)"),
        (
            "dynamic_all_different(x, array1d(-1..2, [v > 0 | v in x]))",
            "alldifferent_except(x, -1..0)",
        ),
        (
            "weighted_all_different(x, cost, total) :: domain",
            "all_different(x) /\\ total = sum (i in -1..2) (cost[i, x[i]])",
        ),
    ],
)
def test_our_own_predicates(tmp_path, decomposing_gecode, ours, meaning):
    data = X + "var -3..6: total; array [-1..2, -1..2] of int: cost = "
    data += "array2d(-1..2, -1..2, [(k * k) mod 7 - 2 | k in 1..16]); "
    expected = solutions(tmp_path, f"{data} constraint {meaning};", solver=decomposing_gecode)
    assert expected
    assert solutions(tmp_path, f'include "alldiff.mzn"; {data} constraint {ours};') == expected


@pytest.mark.parametrize(
    ("domains", "refuting"),
    [
        ("[1..2, 1..2, 1..2]", ["bounds", "range_propagation", "domain"]),
        ("[{1, 3}, {1, 3}, {1, 3}]", ["domain"]),
        ("[2..3, 2..3, {1, 2, 5}, {1, 3, 5}, {1, 2, 5}]", ["domain"]),
        (
            "[2..3, 2..3, {1, 2, 5}, {1, 3, 4}, {0, 1}, {0, 1}, 4..5]",
            ["bounds", "range_propagation", "domain"],
        ),
    ],
)
def test_a_stated_level_is_obeyed_exactly(tmp_path, domains, refuting):
    model = f"array [int] of set of int: d = {domains}; array [index_set(d)] of var 0..5: x;"
    model += "constraint forall (i in index_set(d)) (x[i] in d[i]);"
    for level in ("value_propagation", "bounds", "range_propagation", "domain"):
        out = minizinc(
            tmp_path, f"{model} constraint all_different(x) :: {level};", "-s", "--no-learning"
        ).stdout
        assert "=====UNSATISFIABLE=====" in out
        assert ("nodes=1\n" in out) == (level in refuting), level


def test_empty_arrays_and_hidden_variables(tmp_path):
    model = "array [1..0] of var 1..2: e; var 1..3: a;"
    model += "constraint inverse(e, e) /\\ circuit(e) /\\ symmetric_all_different(e);"
    model += "constraint let { var 1..3: h } in all_different([a, h]);"
    for flags in ([], ["--no-learning"], ["-p", "2"]):
        assert len(solutions(tmp_path, model, *flags)) == 3


@pytest.mark.parametrize("level", ["-O2", "-O3", "-O4"])
def test_every_global_survives_a_first_pass_with_another_library(tmp_path, level):
    model = (
        X
        + """include "alldiff.mzn"; array [-1..2] of var -1..2: y; var 0..9: total;
    constraint all_different(x) :: range_propagation /\\ alldifferent_except(y, {0});
    constraint pairing(x) /\\ symmetric_all_different(x) /\\ subcircuit(y) /\\ pow(y[0], 3) = y[0];
    constraint disjunctive(x, array1d(-1..2, [1, 1, 0, 1]));
    constraint disjunctive_strict([x[0], y[0]], [1, 0]);
    constraint dynamic_all_different(x, array1d(-1..2, [v > 0 | v in y]));
    constraint weighted_all_different(x, array2d(-1..2, -1..2, [k mod 3 | k in 1..16]), total);
    constraint regular([y[1]], 1, 0..2, array2d(1..1, 0..2, [1, 1, 0]), 1, {1});"""
    )
    expected = solutions(tmp_path, model)
    assert expected
    assert solutions(tmp_path, model, level) == expected


def test_sets_may_reach_infinity(tmp_path):
    model = "array [1..2] of var 0..2: x; var -infinity..1: y; var bool: b;"
    model += "constraint alldifferent_except(x, 1..infinity) /\\ y * y = 1;"
    model += "constraint b <-> x[1] in -infinity..0;"
    assert len(solutions(tmp_path, model)) == 16


def test_quoted_names_are_kept(tmp_path):
    assert solutions(tmp_path, "var 1..2: 'my x';") == ["'my x' = 1;\n", "'my x' = 2;\n"]


@pytest.mark.parametrize(
    "constraint",
    [
        "alldifferent_except(x, {0})",
        "global_cardinality(x, [0, 7], c)",
        "global_cardinality_closed(x, [0, 7], c)",
        "global_cardinality(x, [0, 7], [1, 1], [2, 2])",
        "global_cardinality_closed(x, [0, 7], [1, 1], [2, 2])",
        "count(x, 7, c[1]) /\\ count(x, x[1], c[2])",
        "nvalue(c[1], x)",
        "table(x, [| 1, 2, 3, 4 | 5, 5, 5, 5 |])",
        "regular(x, 1, 2, [| 1, 1 |], 1, {1})",
        "inverse(x, x) /\\ symmetric_all_different(x)",
        "circuit(x) /\\ subcircuit(x)",
        "cumulative(x, [2, 2, 2, 2], [1, 1, 1, 1], 2) /\\ disjunctive(x, [2, 2, 2, 2])",
    ],
)
def test_the_flatzinc_does_not_grow_with_a_domains_width(tmp_path, constraint):
    def lines(width, posted):
        model = f"array [1..4] of var 0..{width}: x; array [1..2] of var 0..4: c; var bool: b;"
        done = minizinc(tmp_path, f"{model} constraint {posted};", "-c", "--output-fzn-to-stdout")
        assert done.returncode == 0, done.stderr
        return done.stdout.count(",") + done.stdout.count("\n")

    for posted in (constraint, f"b <-> ({constraint})"):
        assert lines(10**9, posted) == lines(1000, posted)


@pytest.mark.skipif(minizinc_version() < (2, 8), reason="it cannot write JSON")
@pytest.mark.parametrize("model", GLOBALS)
def test_json_has_the_solutions_of_text(tmp_path, model):
    in_json = solutions(tmp_path, model, solver=BUILD / "alldiff-json.msc")
    assert in_json == solutions(tmp_path, model)


def fzn_alldiff(folder, text, *flags, **how):
    (folder / "m.fzn").write_text(text)
    how = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **how}
    return subprocess.Popen([BUILD / "fzn-alldiff", *flags, folder / "m.fzn"], text=True, **how)


CLIMB = "var 1..3: x :: output_var; solve :: int_search([x], input_order, indomain_min) maximize x;"
FREE = "var 1..1000000000: x :: output_var; solve satisfy;"


@pytest.mark.parametrize(
    ("text", "flags", "values", "last_line"),
    [
        (CLIMB, [], [3], "==========\n"),
        (CLIMB, ["-i"], [1, 2, 3], "==========\n"),
        (CLIMB, ["-a"], [1, 2, 3], "==========\n"),
        (FREE, [], [1], ""),
        (FREE, ["-n", "2", "-r", "-5"], [1, 2], ""),
        ("var 1..0: x; solve satisfy;", ["-a"], [], "=====UNSATISFIABLE=====\n"),
    ],
)
def test_output_follows_the_flags(tmp_path, text, flags, values, last_line):
    process = fzn_alldiff(tmp_path, text, *flags)
    assert process.communicate()[0] == "".join(f"x = {v};\n{SEPARATOR}" for v in values) + last_line
    assert process.returncode == 0


def endless():
    """A first solution is at once optimal, but the proof is a pigeonhole problem."""
    pairs = [(i, j) for i in range(30) for j in range(i)]
    text = "".join(f"var 1..30: x{i};\n" for i in range(30)) + "var 1..30: m :: output_var;\n"
    text += "".join(f"constraint int_ne(x{i},x{j});\n" for i, j in pairs)
    return text + "".join(f"constraint int_le(x{i},m);\n" for i in range(30)) + "solve minimize m;"


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_prints_the_best_solution_and_statistics(tmp_path, ending):
    process = fzn_alldiff(tmp_path, endless(), "-s", "-v", "--no-cliques")
    while "best 30" not in (line := process.stderr.readline()):
        assert line
    process.send_signal(ending)
    out = process.communicate()[0]
    assert out.startswith(f"m = 30;\n{SEPARATOR}%%%mzn-stat: ")
    assert "objective=30" in out
    assert process.returncode == 0


def test_a_time_limit_ends_the_search(tmp_path):
    out = fzn_alldiff(tmp_path, endless(), "-t", "300", "--no-cliques").communicate()[0]
    assert out == f"m = 30;\n{SEPARATOR}"


def test_running_out_of_memory_keeps_what_was_found(tmp_path):
    # Solutions reached through a hidden variable are remembered, without end.
    text = "var 1..2: h; var 1..1000000000: x :: output_var;"
    text += "solve :: int_search([h,x], input_order, indomain_min) satisfy;"
    limit = (60 << 20, 60 << 20)
    process = fzn_alldiff(
        tmp_path, text, "-a", preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, limit)
    )
    out, err = process.communicate()
    assert out.endswith(SEPARATOR)
    assert "out of memory" in err


@pytest.mark.parametrize(
    ("size", "message"), [(1 << 30, "out of memory while reading"), (5 << 30, "limit of 4 GiB")]
)
def test_a_file_beyond_a_memory_cap_is_refused_by_name(tmp_path, size, message):
    path = tmp_path / "hollow.fzn"
    with path.open("wb") as file:
        file.truncate(size)
    limit = (60 << 20, 60 << 20)
    done = subprocess.run(
        [BUILD / "fzn-alldiff", path],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, limit),
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 1
    assert f"{path}: " in done.stderr
    assert message in done.stderr


def test_a_failed_write_is_an_error(tmp_path):
    with open("/dev/full", "w") as full:
        process = fzn_alldiff(tmp_path, FREE, "-a", stdout=full)
        assert "cannot write the output" in process.communicate()[1]
    assert process.returncode == 1
    process = fzn_alldiff(tmp_path, FREE, "-a")
    process.stdout.close()
    assert process.wait() == 1


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["-t", "soon"], "-t: 'soon' is not a count"),
        (["-p", "0"], "threads must be from 1"),
        (["--level", "deep"], "'deep' is not value, bounds, range or domain"),
        (["--fast"], "unknown option '--fast'"),
        (["other.fzn"], "only one file"),
    ],
)
def test_bad_arguments_are_named(tmp_path, flags, message):
    process = fzn_alldiff(tmp_path, FREE, *flags)
    assert message in process.communicate()[1]
    assert process.returncode == 1


def test_a_missing_file_is_named():
    done = subprocess.run([BUILD / "fzn-alldiff", "absent.fzn"], capture_output=True, text=True)
    assert done.returncode == 1
    assert done.stderr == "fzn-alldiff: absent.fzn: cannot open: No such file or directory\n"
