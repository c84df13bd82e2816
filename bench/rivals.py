"""Free search beside CP-SAT and Choco on eight families: a table, and a cactus plot."""

import argparse
from collections.abc import Callable
from pathlib import Path
from statistics import geometric_mean

import families
import peers
from families import Instance
from matplotlib.figure import Figure
from peers import Answer
from runs import BUILD, heading, row

Solver = Callable[[Instance, int, float], Answer]


def check(instance: Instance, answers: dict[str, Answer]) -> None:
    """Every solution must hold, and none may contradict what another solver proved."""

    def cost(values: list[int] | None) -> float:
        if values is None:
            return float("inf")
        return 0 if instance.minimize is None else values[instance.minimize]

    best = min(cost(answer.values) for answer in answers.values())
    for name, answer in answers.items():
        if answer.values is not None and not instance.is_solution(answer.values):
            raise SystemExit(f"{instance.name}: the solution from {name} is wrong")
        if answer.finished and cost(answer.values) > best:
            raise SystemExit(f"{instance.name}: the proof from {name} is wrong")


def speed_up(answers: dict[str, Answer], limit: float) -> float:
    """Over the quickest peer. A run that did not finish is charged the limit."""
    times = {name: a.seconds if a.finished else limit for name, a in answers.items()}
    own = times.pop("alldiff")
    return min(times.values()) / own


def plot_cactus(results: list[dict[str, Answer]], limit: float, path: Path) -> None:
    figure = Figure(figsize=(6.4, 3.8), layout="constrained")
    axes = figure.subplots()
    for name, marker in zip(results[0], "os^D", strict=False):
        times = sorted(answers[name].seconds for answers in results if answers[name].finished)
        axes.plot(range(1, len(times) + 1), times, marker=marker, markersize=3, label=name)
    axes.set(xlabel="Instances finished", ylabel="Seconds for each", yscale="log")
    axes.set(xlim=(0, len(results) + 0.5), ylim=(None, limit))
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(path, metadata={"Date": None, "Creator": None})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument(
        "--seed",
        type=int,
        default=11,
        help="of the random families; the search was tuned on 1 to 6",
    )
    parser.add_argument("--plot", type=Path, default=BUILD / "cactus.svg")
    options = parser.parse_args()
    solvers: dict[str, Solver] = {
        "alldiff": peers.alldiff,
        "CP-SAT": peers.cp_sat,
        "Choco": peers.Choco(options.threads),
    }

    results: dict[str, list[dict[str, Answer]]] = {}
    heading("Instance", *solvers, "Speed-up")
    for family, members in families.eight(options.seed).items():
        for instance in members:
            answers = {
                name: solve(instance, options.threads, options.seconds)
                for name, solve in solvers.items()
            }
            check(instance, answers)
            results.setdefault(family, []).append(answers)
            times = (f"{a.seconds:.3f}" if a.finished else "–" for a in answers.values())
            row(instance.name, *times, f"{speed_up(answers, options.seconds):.1f}")

    print()
    heading("Family", *(f"Finished by {name}" for name in solvers), "Speed-up", "Worst")
    everything = [answers for group in results.values() for answers in group]
    for family, group in {**results, "all": everything}.items():
        ratios = [speed_up(answers, options.seconds) for answers in group]
        finished = (sum(answers[name].finished for answers in group) for name in solvers)
        row(family, *finished, f"{geometric_mean(ratios):.1f}", f"{min(ratios):.1f}")
    plot_cactus(everything, options.seconds, options.plot)


if __name__ == "__main__":
    main()
