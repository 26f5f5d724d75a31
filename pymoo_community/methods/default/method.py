"""The default method, from its options to its outcome."""

import warnings
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from pymoo_community.constraints import SizeLimits
from pymoo_community.errors import CommunityWarning
from pymoo_community.methods.default import choose, propose
from pymoo_community.methods.default.edgeless import Connected
from pymoo_community.methods.default.effort import Budget, effort_for
from pymoo_community.methods.default.logs import Stretches
from pymoo_community.methods.default.model import Model, known_vertices
from pymoo_community.methods.default.model import layer_weights as learned_weights
from pymoo_community.methods.default.options import check_options, fixed_weights, reweighted
from pymoo_community.methods.default.overlap import Overlapper
from pymoo_community.methods.default.per_layer import Group, disagreeing, group_layers
from pymoo_community.methods.default.pool import Candidate
from pymoo_community.methods.default.stages import Solved, solve
from pymoo_community.methods.default.work import Work
from pymoo_community.metrics.description_length import Describer
from pymoo_community.metrics.labels import compact
from pymoo_community.network.multiplex import Multiplex
from pymoo_community.network.temporal import Network, TemporalMultiplex
from pymoo_community.problems import PartitionProblem, PersistenceProblem, ResolutionProblem
from pymoo_community.search.outcome import Outcome
from pymoo_community.search.run import Search


def pareto(
    network: Network,
    rng: np.random.Generator,
    *,
    layer_weights: Mapping[Any, float] | str | None = None,
    overlap: bool = False,
    n_communities: int | None = None,
    effort: str = "normal",
    per_layer: bool = False,
    search: Search,
    select: str | int | None,
    anchor: np.ndarray | None,
    constraints: tuple = (),
    initial: np.ndarray | None = None,
) -> Outcome:
    """Propose partitions with NSGA-II, fit a planted-partition model to them, and choose by it.

    Parameters
    ----------
    layer_weights : mapping or "equal", optional
        Fixes the weights instead of learning them. A layer that is not named has weight 1.
    overlap : bool
        Let communities overlap, and find the layers that each lives in.
    n_communities : int, optional
        Search for this many communities, and pick the candidate that comes nearest.
    effort : {"quick", "normal", "thorough"}
        "quick" gives the answer with few other candidates, and one level.
    per_layer : bool
        Find which layers share a partition, and give each layer its labels.
    """
    check_options(network, overlap, per_layer, n_communities, select, constraints)
    fixed = None if layer_weights is None else fixed_weights(network, layer_weights)
    weighted = network if fixed is None else reweighted(network, fixed)
    if connected := None if constraints or initial is not None or anchor is not None else Connected.of(weighted):
        weighted = connected.network
    budget, aims_at_modularity = Budget(search), select == "modularity"

    def run(searched: Network, start: np.ndarray | None = None) -> tuple[Work, Solved]:
        problem = _problem(searched, constraints)
        model = Model(problem.stack, anchor=anchor, limits=problem.limits, learns_layers=fixed is None)
        work = Work(problem, model, effort_for(problem.stack, effort, aims_at_modularity), budget, rng)
        return work, solve(work, aims_at_modularity=aims_at_modularity, initial=start)

    stretches = _stretches(weighted, aims_at_modularity, constraints)
    if stretches is not None:
        initial = None if initial is None else stretches.gather(initial)
    work, solved = run(weighted if stretches is None else stretches.network, initial)

    if per_layer:
        assert isinstance(weighted, Multiplex)
        groups = group_layers(
            work, solved, lambda layers: run(weighted.select_layers([weighted.layers[at] for at in layers]))
        )
        outcome = _by_layer(work, solved, groups)
    else:
        picked = _picked(work, solved, select, n_communities)
        outcome = _outcome(work, solved, picked, overlap, is_asked_for=n_communities is not None)
        outcome = replace(outcome, layer_groups=disagreeing(work, solved) if isinstance(network, Multiplex) else None)
    if not (outcome.has_structure or budget.has_time()):
        message = "the time limit ended the search before it found any structure; allow more time to be sure"
        warnings.warn(message, CommunityWarning, stacklevel=5)
    if fixed is not None:
        outcome = replace(outcome, layer_weights=np.tile(list(fixed.values()), (len(outcome.labels), 1)))
    outcome = outcome if connected is None else connected.widened(outcome)
    if stretches is None:
        return outcome
    return _by_snapshot(outcome, stretches, _problem(weighted, constraints), anchor, budget)


def _problem(network: Network, constraints: tuple) -> ResolutionProblem | PersistenceProblem:
    if isinstance(network, TemporalMultiplex):
        return PersistenceProblem(network, constraints=constraints)
    return ResolutionProblem(network, constraints=constraints)


def _stretches(network: Network, aims_at_modularity: bool, constraints: tuple) -> Stretches | None:
    """Q and limits on size concern each snapshot, so a search for them cannot join snapshots."""
    if aims_at_modularity or any(isinstance(each, SizeLimits) for each in constraints):
        return None
    return Stretches(network) if isinstance(network, TemporalMultiplex) and Stretches.are_needed(network) else None


def _picked(work: Work, solved: Solved, select: str | int | None, n_communities: int | None) -> Candidate:
    """The candidate that the user will get, as far as that can be told before they are numbered."""
    pool = work.pool
    if n_communities is not None:
        if work.stack.is_edges.any():
            propose.propose_count(work, n_communities)
        counts = {each: propose.count_communities(work.stack, each.labels) for each in pool.candidates}
        return min(counts, key=lambda each: (abs(counts[each] - n_communities), -each.saving))
    if select == "description-length":
        return min(pool.candidates, key=lambda each: each.length)
    return pool.most_modular if select == "modularity" else solved.levels[0]


def _outcome(work: Work, solved: Solved, picked: Candidate, overlap: bool, *, is_asked_for: bool = False) -> Outcome:
    fitted = list(dict.fromkeys([*solved.levels, picked]))
    kept, n_layers = work.pool.worth_keeping(fitted), len(work.problem.layers)
    believed = [each for each in fitted if each.saving > 0 and solved.has_structure]
    confidences = {kept.index(each): choose.confidence(work, each) for each in believed}
    overlapper = Overlapper(work.model.describer, n_layers) if overlap else None
    return Outcome(
        labels=np.array([each.labels for each in kept]),
        chosen=kept.index(picked if is_asked_for else solved.levels[0]),
        problem=work.problem,
        covers={row: overlapper.cover(each.labels) for row, each in enumerate(kept)} if overlapper else {},
        layer_weights=np.array([learned_weights(work.stack, each.labels, n_layers) for each in kept]),
        describer=work.model.as_given,
        has_structure=solved.has_structure,
        levels=[kept.index(each) for each in solved.levels],
        confidence={row: each for row, each in confidences.items() if each is not None},
        steps=[solved.step._replace(local_searches=work.problem.n_local_searches)],
        # Tracking may change a sequence's labels, and with them their cost.
        description_length=np.array([each.length for each in kept]) if work.stack.n_times == 1 else None,
    )


def _by_layer(work: Work, solved: Solved, groups: list[Group]) -> Outcome:
    """The outcome whose labels are those of the largest group of layers."""
    main, by_layer = groups[0], np.empty((len(work.problem.layers), work.stack.n_vertices), np.int64)
    for group in groups:
        by_layer[group.layers] = group.by_layer
    outcome = _outcome(work, solved._replace(levels=solved.levels[:1]), solved.levels[0], False)
    row = len(outcome.labels)
    weights = learned_weights(work.stack, compact(main.labels[None])[0], len(by_layer))
    return replace(
        outcome,
        labels=np.vstack([outcome.labels, main.labels]),
        chosen=row,
        levels=[row],
        description_length=None,
        layer_weights=np.vstack([outcome.layer_weights, weights]),  # type: ignore[list-item]
        has_structure=any(each.confidence is not None for each in groups),
        confidence={} if main.confidence is None else {row: main.confidence},
        layer_labels=by_layer,
        layer_groups=[each.layers.tolist() for each in groups],
    )


def _by_snapshot(
    outcome: Outcome, stretches: Stretches, problem: PartitionProblem, anchor: np.ndarray | None, budget: Budget
) -> Outcome:
    """An outcome on stretches as one on the snapshots."""
    rows = outcome.labels[:, stretches.place]
    confidence = {row: each[stretches.place] for row, each in outcome.confidence.items()}
    for row in confidence:
        if refined := stretches.refine(rows[row], known_vertices(problem.limits), budget.has_time):
            rows[row], confidence[row] = refined
    return replace(
        outcome,
        labels=rows,
        is_tracked=True,
        problem=None,
        F=problem.evaluate_rows(compact(rows)),
        objectives=problem.objective_names,
        description_length=None,
        describer=Describer.of_stack(problem.stack).after(anchor),
        confidence=confidence,
    )
