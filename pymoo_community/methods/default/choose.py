"""The third stage: which scales the data support, which comes first, and how sure each vertex is."""

import numpy as np

from pymoo_community.methods.default.beliefs import Beliefs, fits_in_memory
from pymoo_community.methods.default.nesting import Gap, joins
from pymoo_community.methods.default.pool import Candidate
from pymoo_community.methods.default.work import Work
from pymoo_community.results.candidates import LEAST_SAVING, MOST_LEVELS

# Two partitions are at one scale unless one has in effect half as many communities again.
_DISTINCT = np.log(1.5)
_MOST_SWEEPS = 12


def structured(work: Work) -> list[Candidate]:
    """The candidates that save nats, by falling support. There are none if chance explains them all."""
    found = [each for each in work.pool.candidates if each.saving > LEAST_SAVING]
    found.sort(key=lambda each: -each.support)
    is_real = any(each.confidence is not None or work.model.is_beyond_chance(each.labels) for each in found)
    return found if is_real else []


def choose(work: Work, candidates: list[Candidate]) -> Candidate:
    """The candidate with most support, unless it only joins the best one's communities at random.

    Support allows for a model that does not fit. Where it fits a partition, the answer joins none of its communities.
    """
    best = work.pool.best
    if candidates[0] is best and (work.effort.is_hasty or not work.budget.allows("choose", 0)):
        return best
    if (fitting := _fitting(work, best)) is not None:
        rivals = sorted([*candidates, fitting], key=lambda each: -each.support)
        return next(each for each in rivals if not joins(each.labels, fitting.labels, work.stack.vertex_time))
    gap = Gap(work.model, None, best.labels)
    return next(each for each in candidates if each is best or gap.savings(gap.nested(each.labels)).sum() > 0)


def _fitting(work: Work, best: Candidate) -> Candidate | None:
    """The partition that the model fits, if any: the best one, with the few groups apart that one contrast joins."""
    if not work.is_certain(best):
        return None
    finest = work.split(best) or best
    return finest if finest.nearly_matches(best) else None


def levels(work: Work, chosen: Candidate, candidates: list[Candidate]) -> list[Candidate]:
    """The chosen candidate, then by support those that explain ties which the levels on either side leave to chance."""
    found, gaps = [chosen], [(None, chosen), (chosen, None)]
    while gaps and len(found) < MOST_LEVELS and work.budget.allows("choose", 0):
        coarse, fine = gaps.pop(0)
        if (level := _between(work, coarse, fine, candidates, chosen)) is not None:
            found.append(level)
            # The gap nearer to the chosen level is searched first.
            gaps += [(coarse, level), (level, fine)][:: -1 if fine is chosen else 1]
    return [chosen, *sorted(found[1:], key=lambda each: -each.support)]


def _between(
    work: Work, coarse: Candidate | None, fine: Candidate | None, candidates: list[Candidate], chosen: Candidate
) -> Candidate | None:
    low, high = -np.inf if coarse is None else coarse.entropy, np.inf if fine is None else fine.entropy
    rivals = [each for each in candidates if low + _DISTINCT < each.entropy < high - _DISTINCT]
    if coarse is not None and fine is None:
        if (split := work.split(coarse)) is None:
            return None
        # Two small groups that come apart beside large ones hardly change the entropy.
        if coarse is chosen or split.entropy > low + _DISTINCT:
            rivals.append(split)
    if not rivals:
        return None
    gap = Gap(work.model, *(None if each is None else each.labels for each in (coarse, fine)))
    savings = [gap.savings(gap.nested(each.labels)).sum() for each in rivals]
    return rivals[int(np.argmax(savings))] if max(savings) > 0 else None


def confidence(work: Work, candidate: Candidate) -> np.ndarray | None:
    """Each vertex's probability of being in the right community, under the model fitted to the candidate."""
    if candidate.confidence is not None:
        return candidate.confidence
    model, labels = work.model, candidate.labels
    rough = work.rough_confidence(candidate)
    if rough is None or work.effort.is_hasty or work.is_certain(candidate):
        return rough
    ties = model.telling(candidate.is_pooled)
    if not (fits_in_memory(ties, labels) and work.budget.allows("choose", 0)):
        return rough
    beliefs = Beliefs(ties, labels, model.counted, model.known)
    return beliefs.settle(_MOST_SWEEPS, work.budget.has_time).confidence(labels)
