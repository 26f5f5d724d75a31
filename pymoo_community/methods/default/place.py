"""The last touch to a level: each vertex goes to its likeliest community."""

import numpy as np

from pymoo_community.kernels.placing import place_vertices
from pymoo_community.methods.default.model import fit_to
from pymoo_community.methods.default.pool import Candidate
from pymoo_community.methods.default.work import Work
from pymoo_community.network.stack import Stack


def placed(work: Work, level: Candidate) -> Candidate:
    """The level with its vertices moved by each community's own density and size, on the ties that save most.

    A climb has one density for all communities, and no prior for their sizes. Labels that came from beliefs stay.
    """
    model = work.model
    is_static = work.stack.n_times == 1 and model.describer.cost.anchor is None
    is_plain = is_static and not work.stack.is_signed and model.limits is None
    if not (is_plain and level.confidence is None and work.budget.allows("choose", 0)):
        return level
    stacks = [model.telling(True)] if level.is_pooled else model.weightings
    found = [_moved(stack, scale, level.labels) for stack in stacks for scale in _scales(stack, level.labels)]
    best = max(work.pool.add(found), key=lambda each: each.saving)
    # The moves read weights as counts, which can understate them badly.
    return best if best.nearly_matches(level) else level


def _scales(stack: Stack, labels: np.ndarray) -> list[np.ndarray]:
    """Weights per layer: equal ones, and the learned ones."""
    equal = np.diff(stack.start) / stack.totals
    fitted = fit_to(stack, labels) if len(equal) > 1 else None
    return [equal] if fitted is None else [equal, fitted.scale]


def _moved(stack: Stack, scale: np.ndarray, labels: np.ndarray) -> np.ndarray:
    start, neighbour, weight = stack.graph(scale)[:3]
    # The mean edge counts as one tie.
    return place_vertices(start, neighbour, weight * (2 * len(stack.source) / weight.sum()), labels)
