"""What one more constraint, or an objective, does to the time to a first solution."""

import argparse
import copy
import random
from collections.abc import Callable
from statistics import geometric_mean, median

import families
from families import Instance, Linear
from runs import ALLDIFF, heading, row, run

SEEDS = (1, 2, 3)
BAR = 3

Addition = Callable[[Instance, list[int], random.Random], None]
"""Changes an instance so that a known solution still is one."""


def open_decisions(instance: Instance) -> list[int]:
    return [x for x in instance.decisions if instance.bounds[x][0] < instance.bounds[x][1]]


def true_order(instance: Instance, known: list[int], rng: random.Random) -> tuple[int, int]:
    """Two decisions, of which the first is the smaller in the known solution."""
    while True:
        x, y = rng.sample(open_decisions(instance), 2)
        if known[x] < known[y]:
            return x, y


def add_order(instance: Instance, known: list[int], rng: random.Random) -> None:
    instance.less(*true_order(instance, known, rng))


def add_sum(instance: Instance, known: list[int], rng: random.Random) -> None:
    """Over half of the decisions, with a twentieth more room than the known solution needs."""
    decisions = open_decisions(instance)
    terms = rng.sample(decisions, len(decisions) // 2)
    limit = Linear([rng.randint(1, 3) for _ in terms], terms, 0, equal=False)
    limit.constant = limit.total(known) * 21 // 20
    instance.sums.append(limit)


def add_reified(instance: Instance, known: list[int], rng: random.Random) -> None:
    """One of two orders must hold. The known solution has only the first."""
    pairs = [true_order(instance, known, rng), true_order(instance, known, rng)[::-1]]
    instance.alternatives.append([Linear([1, -1], list(pair), -1, equal=False) for pair in pairs])


def add_objective(instance: Instance, _known: list[int], rng: random.Random) -> None:
    """A weighted sum of all decisions, on top of the objective if there is one."""
    terms = open_decisions(instance)
    cost = Linear([rng.randint(1, 9) for _ in terms], terms, 0)
    if instance.minimize is not None:
        cost = Linear([*cost.weights, 1], [*terms, instance.minimize], 0)
    instance.minimize = instance.variable(0, cost.total([hi for _, hi in instance.bounds]))
    instance.sums.append(Linear([*cost.weights, -1], [*cost.variables, instance.minimize], 0))


ADDITIONS: dict[str, Addition] = {
    "`<`": add_order,
    "Sum": add_sum,
    "Reified": add_reified,
    "Objective": add_objective,
}


def first_solution(
    solver: str, instance: Instance, seed: int, limit: float
) -> tuple[float, list[int] | None]:
    """A run that finds none is charged the limit."""
    command = [solver, "-f", "-r", str(seed), "-t", str(round(1000 * limit))]
    if instance.minimize is not None:
        command += ["-n", "1"]
    done = run(command, families.flatzinc(instance))
    if done.last_solution is None:
        return limit, None
    if not instance.is_solution(done.last_solution):
        raise SystemExit(f"{instance.name}: the solution is wrong")
    return min(done.seconds, limit), done.last_solution


def measure(solver: str, plain: Instance, limit: float) -> list[float]:
    """The median times of the plain model and of each addition; none if it is not solved."""
    _, known = first_solution(solver, plain, 0, limit)
    if known is None:
        return []
    variants = [plain]
    for add in ADDITIONS.values():
        variants.append(copy.deepcopy(plain))
        add(variants[-1], known, random.Random(plain.name))
    return [
        median(first_solution(solver, variant, seed, limit)[0] for seed in SEEDS)
        for variant in variants
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--seed", type=int, default=11, help="of the random families")
    parser.add_argument("--solver", default=ALLDIFF, help="another build to measure")
    parser.add_argument("families", nargs="*", help="only these")
    options = parser.parse_args()
    limit: float = options.seconds

    results: dict[str, list[list[float]]] = {}
    heading("Instance", "Plain", *ADDITIONS)
    for family, members in families.eight(options.seed).items():
        for instance in members if family in (options.families or [family]) else []:
            times = measure(options.solver, instance, limit)
            if times:
                row(instance.name, *(f"{t:.3f}" if t < limit else "–" for t in times))
            if times and times[0] < limit:
                results.setdefault(family, []).append(times)

    print()
    heading("Time over the plain model's", *ADDITIONS, "All", "No longer solved")
    everything = [times for group in results.values() for times in group]
    for family, group in {**results, "all": everything}.items():
        columns = zip(*([t / times[0] for t in times[1:]] for times in group), strict=True)
        means = [geometric_mean(column) for column in columns]
        lost = sum(t >= limit for times in group for t in times[1:])
        row(family, *(f"{mean:.1f}" for mean in [*means, geometric_mean(means)]), lost)
    print(f"\nThe bar is {BAR} over all, with none lost.")


if __name__ == "__main__":
    main()
