import os
import signal
import time
from functools import partial

import dask
import psutil
import pytest
from alldiff.cluster import Cluster
from alldiff.results import Progress
from problems import golomb, queens

import alldiff
from alldiff import Status, _pieces


@pytest.fixture(scope="module")
def cluster():
    with Cluster(workers=2) as local:
        yield local


@pytest.fixture
def hasty(cluster):
    """The same workers, reached by address, with pieces that are always being split."""
    with Cluster(cluster.client.scheduler.address, piece_seconds=0.02) as remote:
        yield remote


def wait_until(condition):
    for _ in range(600):
        if condition():
            return
        time.sleep(0.05)
    pytest.fail("the condition never came true")


def test_a_local_cluster_listens_on_loopback_only(cluster):
    processes = [psutil.Process(), *map(psutil.Process, cluster.client.run(os.getpid).values())]
    listening = [c for p in processes for c in p.net_connections() if c.status == "LISTEN"]
    assert len(listening) >= 3 and {c.laddr.ip for c in listening} == {"127.0.0.1"}


def test_counts_and_lists_each_solution_once(cluster):
    model, row = queens(8)
    listed = sorted(solution[list(row)] for solution in cluster.solutions(model))
    assert listed == sorted(solution[list(row)] for solution in model.solutions())
    assert cluster.count(queens(3)[0]) == 0
    assert cluster.count(alldiff.Model()) == 1


def test_long_pieces_are_split_again(hasty, monkeypatch):
    monkeypatch.setattr("alldiff.cluster.PIECES_PER_THREAD", 1)
    monkeypatch.setattr("alldiff.cluster.FINEST_PIECES_PER_THREAD", 1)
    assert hasty.count(queens(12)[0], learning=False) == 14200


def test_a_piece_with_too_many_solutions_gives_parts_too():
    model, _ = queens(8)
    piece = _pieces.Piece((), 1, 60, most_values=100)
    answer = _pieces.work_on(model, _pieces.Job.LIST, piece, {"learning": False}, [])
    assert answer.count == 0 and sum(part.share for part in answer.left) == pytest.approx(1)
    assert sum(model.count(subproblem=part.subproblem) for part in answer.left) == 92


def test_optimises_either_way(cluster, hasty):
    model, marks = golomb(7)
    result = cluster.solve(model)
    assert (result.status, result.objective, result[marks[-1]]) == (Status.OPTIMAL, 25, 25)
    model.maximize(-marks[-1])
    assert hasty.solve(model).objective == -25
    assert cluster.solve(model, better_than=-25).status == Status.UNSATISFIABLE


def test_a_running_piece_hears_of_a_better_bound(cluster, monkeypatch):
    monkeypatch.setattr(_pieces, "NEWS_SECONDS", 0)
    monkeypatch.setattr(_pieces, "get_client", lambda: cluster.client)
    listener = _pieces._Listener(["test", "bound"], 30)
    for best, goes_on in ((30, True), (29, False)):
        cluster.client.set_metadata(["test", "bound"], {"best": best})
        assert listener(Progress(0, 0, 0, None, None)) is goes_on


def test_the_first_solution_ends_the_search(cluster):
    model, row = queens(40)
    result = cluster.solve(model)
    assert result.status == Status.SATISFIED and len(set(result[row])) == 40


def test_a_time_limit_frees_the_workers_and_claims_nothing(cluster):
    with (
        Cluster(cluster.client, piece_seconds=600) as patient,
        pytest.raises(alldiff.Error, match="incomplete"),
    ):
        patient.count(queens(30)[0], time_limit=1)
    busy = lambda dask_worker: dask_worker.state.executing_count  # noqa: E731
    wait_until(lambda: not any(cluster.client.run(busy).values()))


def test_solutions_before_a_time_limit_are_kept_with_a_warning(cluster):
    model, row = queens(24)
    with pytest.warns(UserWarning, match="time limit ended the search"):
        found = [tuple(each[row]) for each in cluster.solutions(model, time_limit=2)]
    assert len(found) == len(set(found)) > 0


def test_a_piece_that_is_split_again_repeats_no_solution(cluster, monkeypatch):
    monkeypatch.setattr("alldiff.cluster.Piece", partial(_pieces.Piece, most_values=40))
    model, row = queens(8)
    found = [tuple(each[row]) for each in cluster.solutions(model)]
    assert len(found) == len(set(found)) == 92


def test_a_float_objective_keeps_its_unit(cluster):
    model, marks = golomb(6)
    model.minimize(marks[-1] / 4)
    assert cluster.solve(model).objective == 4.25
    assert not cluster.solve(model, better_than=4.25)


def test_a_run_leaves_nothing_on_the_scheduler(cluster):
    def keys():
        return cluster.client.run_on_scheduler(
            lambda dask_scheduler: repr(dask_scheduler.task_metadata)
        )

    before = keys()
    cluster.count(queens(6)[0])
    next(cluster.solutions(queens(6)[0]))
    assert keys() == before and "alldiff" not in before


def test_workers_that_keep_dying_are_an_error(monkeypatch):
    def die(*arguments):
        os.kill(os.getpid(), signal.SIGKILL)

    with (
        dask.config.set({"distributed.scheduler.allowed-failures": 0}),
        Cluster(workers=1) as frail,
    ):
        monkeypatch.setattr("alldiff.cluster.work_on", die)
        with pytest.raises(alldiff.Error, match="workers kept dying"):
            frail.count(queens(6)[0])


def test_flatzinc_files_with_a_progress_bar(cluster, tmp_path, capsys):
    path = tmp_path / "pair.fzn"
    path.write_text(
        "var 1..9: x :: output_var; var 1..9: hidden;\n"
        "constraint int_lt(x, hidden); solve satisfy;\n"
    )
    with Cluster(cluster.client, progress=True) as watched:
        assert sorted(solution["x"] for solution in watched.solutions(path)) == [*range(1, 9)]
    assert "100%" in capsys.readouterr().err


def test_an_unbounded_model_proves_nothing(cluster):
    model = alldiff.Model()
    x = model.var(range(-(2**63), 2**63))
    model += x * x > 2**62, x > 2**62
    result = cluster.solve(model)
    assert result.status == Status.UNKNOWN and "unbounded" in result.warning


def test_a_killed_worker_loses_nothing(cluster, monkeypatch):
    monkeypatch.setattr("alldiff.cluster.MOST_INLINE_BYTES", 0)  # it may take the model with it
    model, row = queens(10)
    victim = min(cluster.client.run(os.getpid).values())
    found = []
    for solution in cluster.solutions(model):
        found.append(tuple(solution[row]))
        if len(found) == 200:
            os.kill(victim, signal.SIGKILL)
    assert len(found) == len(set(found)) == 724
