"""The three stages in order: propose, fit, choose."""

from typing import NamedTuple

import numpy as np

from pymoo_community.methods.default import choose, fit, propose
from pymoo_community.methods.default.kinds import Kind, kinds_of_layers
from pymoo_community.methods.default.model import layer_weights
from pymoo_community.methods.default.place import placed
from pymoo_community.methods.default.pool import Candidate
from pymoo_community.methods.default.work import Work
from pymoo_community.results.candidates import Step

_N_KINDS_FITTED = 3


class Solved(NamedTuple):
    """What the stages found. Without structure there is one level."""

    levels: list[Candidate]
    has_structure: bool
    kinds: list[Kind]
    step: Step


def solve(work: Work, *, aims_at_modularity: bool = False, initial: np.ndarray | None = None) -> Solved:
    """Fill the pool, and choose from it."""
    step = propose.evolve(work, aims_at_modularity, initial)
    kinds = _improve(work) if work.goes_on("fit") else []
    candidates = choose.structured(work)
    if not candidates:
        # Under constraints one big community is no answer.
        answer = work.pool.components if work.model.limits is None else work.pool.most_modular
        return Solved([answer], False, kinds, step)
    chosen = choose.choose(work, candidates)
    levels = [chosen] if work.effort.is_hasty else choose.levels(work, chosen, candidates)
    if not (work.effort.is_hasty or (work.effort.is_frugal and work.is_clear())):
        levels = list(dict.fromkeys(placed(work, each) for each in levels))
    return Solved(levels, True, kinds, step)


def _improve(work: Work) -> list[Kind]:
    model, pool, effort = work.model, work.pool, work.effort
    if (anchor := model.describer.cost.anchor) is not None:
        fit.settle(work, pool.add([fit.carried_forward(work.stack, anchor)]))
    if effort.is_hasty:
        fit.settle(work, [pool.best if pool.best.saving > 0 else pool.most_modular])
        if pool.best.saving > 0:
            return []
    is_clear = not effort.is_tireless and work.is_clear()
    if not (is_clear and effort.is_frugal):
        propose.propose_pooled(work)
    kinds = kinds_of_layers(work) if _layers_may_differ(work, is_clear) else []
    found = pool.add([each.labels for each in sorted(kinds, key=lambda each: -each.saving)[:_N_KINDS_FITTED]])
    has_doubts = pool.best.saving <= 0 or not (is_clear or effort.is_frugal)
    starts = [pool.best, *found, *([pool.most_modular] if has_doubts else [])]
    fit.settle(work, starts)
    if work.stack.n_times > 1 and not effort.is_frugal:
        fit.thin_out(work)
    if pool.best.saving > 0 and work.budget.has_time():
        propose.propose_coarser(work, pool.best)
    # Only beliefs place a node that has foes but no friends: a climb moves it along its positive ties.
    if (work.stack.is_signed or not (is_clear or work.is_certain(pool.best))) and work.goes_on("fit"):
        fit.soften(work)
    return kinds


def _layers_may_differ(work: Work, is_clear: bool) -> bool:
    ties = work.model.ties
    layers = np.unique(ties.layer[ties.is_edges])
    if not work.model.learns_layers or len(layers) < 2:
        return False
    weights = layer_weights(work.stack, work.pool.best.labels, len(work.problem.layers))[layers]
    return not is_clear or bool(weights.min() < 0.5)
