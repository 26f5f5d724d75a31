"""The first stage: partitions at every scale, under either null model."""

from dataclasses import replace
from typing import Any

import numpy as np
from pymoo.core.algorithm import LoopwiseAlgorithm

from pymoo_community.methods.default.pool import Candidate
from pymoo_community.methods.default.variation import AimedCrossover, LadderSampling, OffspringRepair, climb_ladder
from pymoo_community.methods.default.work import Work
from pymoo_community.network.stack import Stack
from pymoo_community.operators import DissolveMutation, PartitionDuplicateElimination
from pymoo_community.operators.repair import CLIMBED
from pymoo_community.problems.landscape import Landscape
from pymoo_community.problems.resolution import useful_resolutions
from pymoo_community.results.candidates import Step

_MOST_BISECTIONS = 14
_COARSE_RESOLUTIONS = np.geomspace(0.15, 2.5, 10).tolist()
# The shares of the first population, and of later offspring, that climb plain modularity.
_AIMED, _AIMED_FOR_MODULARITY = (0.08, 0.25), (0.7, 1.0)


def evolve(work: Work, aims_at_modularity: bool, initial: np.ndarray | None) -> Step:
    """Run NSGA-II, or the user's algorithm, and pool what each generation finds."""
    problem, effort, budget = work.problem, work.effort, work.budget
    first_share, later_share = _AIMED_FOR_MODULARITY if aims_at_modularity else _AIMED
    operators = {
        "sampling": LadderSampling(work, first_share, initial),
        "crossover": AimedCrossover(later_share),
        "mutation": DissolveMutation(),
        "repair": OffspringRepair(passes=effort.passes),
        "eliminate_duplicates": PartitionDuplicateElimination(problem, max_retries=1),
    }
    if initial is not None:
        work.pool.add([initial])
    stoppable: list[Any] = []

    def observe(algorithm: Any) -> None:
        is_steady = algorithm.off is None or isinstance(algorithm, LoopwiseAlgorithm)
        individuals = algorithm.pop if is_steady else np.atleast_1d(algorithm.off)
        # A repair puts a partition that has not climbed in the place of a duplicate.
        if genomes := [each.X for each in individuals if each.data.get(CLIMBED, True)]:
            work.pool.add(problem.to_rows(np.array(genomes)))
        stoppable[:] = [algorithm.termination]
        if not (budget.is_set or effort.is_tireless or algorithm.termination.has_terminated()) and work.is_clear():
            algorithm.termination.terminate()
            algorithm.termination.update(algorithm)
            stoppable.clear()

    settings: dict[str, Any] = {"pop_size": effort.pop_size, "termination": effort.generations, "observer": observe}
    found = budget.next_search().run(problem, operators, work.rng, **settings)
    budget.after_search(problem.n_local_searches, any(each.force_termination for each in stoppable))
    return found.step


def propose_pooled(work: Work) -> None:
    """Climb a second ladder where the layers' own degrees, directions, weights or signs may have hidden the groups."""
    pooled = work.model.pooled_view
    stacks = [] if pooled is None else [pooled, *([work.model.weightings[-1]] if work.stack.is_signed else [])]
    for stack in stacks:
        if stack.is_edges.any() and work.goes_on("propose"):
            resolutions = np.geomspace(*useful_resolutions(stack), work.effort.pop_size)[::-1].tolist()
            rungs = range(len(resolutions))
            work.pool.add(climb_ladder(work, lambda rung: _at(work, stack, resolutions[rung]), rungs))  # noqa: B023


def _at(work: Work, stack: Stack, resolution: float) -> Landscape:
    """Modularity at a resolution. It applies to positive ties only, or the two signs' null models would cancel."""
    landscape = Landscape.of_stack(stack, resolution=resolution, limits=work.model.limits)
    if not stack.is_signed:
        return landscape
    return replace(landscape, graph=stack.graph(None, np.where(stack.sign > 0, 1.0, 1 / resolution)))


def propose_coarser(work: Work, candidate: Candidate) -> None:
    """Merge a partition's communities at low resolutions.

    Clear groups are best over most of the resolutions, and then most individuals end on the same partition.
    """
    if work.stack.n_times == 1:
        communities = Landscape.of_stack(work.stack, limits=work.model.limits).contract(candidate.labels)
        merged = [replace(communities, resolution=each).climb(None, work.seed()) for each in _COARSE_RESOLUTIONS]
        work.pool.add([labels[candidate.labels] for labels in merged])


def count_communities(stack: Stack, labels: np.ndarray) -> float:
    """How many communities have edges, as a mean over the snapshots."""
    parts = zip(
        np.split(labels, stack.time_start[1:-1]), np.split(stack.is_isolated, stack.time_start[1:-1]), strict=True
    )
    counts = np.array([len(np.unique(part[~is_isolated])) for part, is_isolated in parts])
    return float(counts.sum() / max(1, np.count_nonzero(counts)))


def propose_count(work: Work, wanted: int) -> None:
    """Bisect the resolution for a partition with the wanted number of communities."""
    problem = work.problem
    landscape = problem.landscape(np.full(problem.n_weights, 0.5))
    low, high = 1e-3, 30 * problem.resolutions[1]
    for _ in range(_MOST_BISECTIONS):
        if not work.budget.has_time():
            break
        resolution = (low * high) ** 0.5
        at_resolution = (
            _at(work, work.stack, resolution) if work.stack.is_signed else replace(landscape, resolution=resolution)
        )
        (found,) = work.pool.add([at_resolution.climb(None, work.seed(), 3)])
        problem.n_local_searches += 1
        if (count := count_communities(work.stack, found.labels)) == wanted:
            break
        low, high = (resolution, high) if count < wanted else (low, resolution)
