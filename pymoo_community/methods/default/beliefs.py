"""Each vertex's probabilities of being in each community, under the fitted model."""

from collections.abc import Callable
from typing import Self

import numpy as np

from pymoo_community.kernels.beliefs import conditional_chances, edge_places, group_totals, sweep
from pymoo_community.kernels.graph import group_by
from pymoo_community.methods.default.model import Fit, fit, fit_to
from pymoo_community.metrics.description_length import price
from pymoo_community.metrics.stretches import per_edge
from pymoo_community.network.stack import LINKS, Stack

# A vertex carries this many communities at most, and fewer if the messages would take more than these 400 MB.
_MOST_SLOTS, _MOST_NUMBERS = 12, 100_000_000
# Sweeps end once the mean vertex's belief moves less than this.
_SETTLED = 1e-3
_STRONGEST_TIE = 25.0


def fits_in_memory(stack: Stack, labels: np.ndarray) -> bool:
    """Whether messages along every edge, and a total for each community in each slice, are affordable."""
    return 20 * len(stack.source) <= _MOST_NUMBERS and _totals_fit(stack, labels)


def _totals_fit(stack: Stack, labels: np.ndarray) -> bool:
    return 4 * (int(labels.max()) + 1) * int(stack.is_edges.sum()) <= _MOST_NUMBERS


def conditional_confidence(stack: Stack, labels: np.ndarray) -> np.ndarray | None:
    """Each vertex's probability if all others are placed rightly. It takes one pass, and is exact for clear groups."""
    fitted = fit_to(stack, labels)
    if fitted is None or not _totals_fit(stack, labels):
        return None
    graph = stack.graph(fitted.scale, fitted.null_scale)
    strengths = (graph.strength_start, graph.channel, graph.strength)
    totals = np.zeros((int(labels.max()) + 1, len(graph.partner)))
    group_totals(*strengths, labels[:, None].copy(), np.ones((len(labels), 1)), totals)
    return conditional_chances(*graph[:3], *strengths, graph.signed_strength, graph.partner, totals, labels)


class Beliefs:
    """Belief propagation from a partition, which fits the model again after each sweep.

    Only the `counted` vertices take part, and `stack` has no loops. Those that are `known` keep their community.
    """

    def __init__(self, stack: Stack, labels: np.ndarray, counted: np.ndarray, known: np.ndarray | None = None) -> None:
        self._stack, self._counted, self._graph = stack, counted, stack.graph(np.ones(len(stack.layer)))
        self._names, start = np.unique(labels[counted], return_inverse=True)
        self._start, n, k = labels, len(labels), len(self._names)
        rows, neighbour = self._graph[:2]
        owner = np.repeat(np.arange(n, dtype=np.int32), np.diff(rows))
        self._reverse = edge_places(rows, neighbour, *group_by(neighbour, n), owner)
        self._places = edge_places(rows, neighbour, *group_by(stack.source, n), stack.target)
        width = max(2, min(k, _MOST_SLOTS, _MOST_NUMBERS // max(1, len(neighbour))))
        self._slots, self._belief = np.full((n, width), -1, np.int32), np.zeros((n, width))
        self._slots[counted, 0], self._belief[counted, 0] = start, 1.0
        self._message = np.zeros((len(neighbour), width), np.float32)
        self._message[:, 0] = 1.0
        self._known = np.where(False if known is None else known, self._slots[:, 0], -1).astype(np.int32)
        self._has_prior = np.ones(n, bool)
        self._has_prior[stack.target[per_edge(stack, stack.layer == LINKS)]] = False
        self._agreement, self._log_weight = np.zeros(len(neighbour)), np.zeros(n)
        self._lift = np.zeros(len(neighbour))
        self._piece = np.repeat(np.arange(len(stack.layer)), np.where(stack.layer == LINKS, 0, 1 + stack.directed))
        self.fitted: Fit | None = fit_to(stack, labels)

    def forget(self, contrast: float) -> Self:
        """Start all but the known vertices without an opinion, and the model from this `contrast` above chance."""
        k, free = len(self._names), self._counted & (self._known < 0)
        if k <= self._slots.shape[1]:
            self._slots[free, :k], self._belief[free, :k] = np.arange(k), 1 / k
        self._message[:] = self._belief[self._graph.neighbour]
        chance = self._stack.totals / k
        excess = np.where(self._stack.sign > 0, self._stack.totals - chance, -chance)
        self.fitted = fit(self._stack, chance + contrast * excess, chance)
        return self

    def loosen(self, changed: float) -> Self:
        """Start the model from this share of changes along the links, where the labels show none."""
        stack, labels = self._stack, self._start[None]
        inside = np.where(stack.is_edges, stack.inside(labels)[0], (1 - changed) * stack.totals)
        self.fitted = fit(stack, inside, stack.expected(labels)[0])
        return self

    def settle(self, most_sweeps: int, goes_on: Callable[[], bool], couplings: np.ndarray | None = None) -> Self:
        """Sweep until the beliefs rest. `couplings` fixes one for each edge of the slices of links."""
        stack, graph, k = self._stack, self._graph, len(self._names)
        strengths = (graph.strength_start, graph.channel, graph.strength)
        totals = np.zeros((k, len(graph.partner)))
        group_totals(*strengths, self._slots, self._belief, totals)
        order = np.flatnonzero(self._counted).astype(np.int32)
        is_link = per_edge(stack, ~stack.is_edges)
        for count in range(most_sweeps):
            if self.fitted is None or (count and not goes_on()):
                break
            weight = stack.weight * per_edge(stack, self.fitted.scale * stack.sign)
            if couplings is not None:
                weight[is_link] = couplings
            weight = np.bincount(self._places, weight, len(self._reverse))
            self._lift = np.expm1((weight + weight[self._reverse]).clip(-_STRONGEST_TIE / 2, _STRONGEST_TIE))
            self._lift[~self._counted[graph.neighbour]] = 0.0
            pull = graph.strength * (self.fitted.null_scale * stack.sign)[self._piece][graph.channel]
            # News travels along a node's timeline in one sweep only in the direction of that sweep.
            order = order[::-1].copy()
            state = (self._slots, self._belief, self._message, self._agreement, self._log_weight)
            priors = (self._shares(), self._has_prior, self._known)
            edges = (graph.start, graph.neighbour, self._lift, self._reverse)
            moved = sweep(*edges, *strengths, pull, graph.partner, totals, *priors, order, *state)
            self._expected = (
                np.bincount(self._piece, (totals * totals[:, graph.partner]).sum(axis=0), len(stack.layer)) / 2
            )
            self._used = self.fitted
            together = (1 + self._lift) * self._agreement / (1 + self._lift * self._agreement)
            inside = np.add.reduceat(together[self._places] * stack.weight, stack.start[:-1])
            self.fitted = fit(stack, inside, self._expected)
            if count > 1 and moved < _SETTLED * len(order):
                break
        return self

    def _shares(self) -> np.ndarray:
        sizes = np.bincount(self._slots.ravel() + 1, self._belief.ravel(), len(self._names) + 1)[1:] + 1e-3
        return sizes / sizes.sum()

    @property
    def labels(self) -> np.ndarray:
        """Each vertex's likeliest community, in the ids that it started from."""
        return np.where(self._counted, self._names[self._slots[:, 0]], self._start)

    def confidence(self, labels: np.ndarray) -> np.ndarray:
        """The belief that each vertex is where `labels`, in those ids, put it."""
        belief = np.sum(self._belief * (self._names[self._slots] == labels[:, None]), axis=1)
        return np.where(self._counted, belief, 1.0)

    @property
    def saving(self) -> float:
        """The nats that the model saves if it need not state the labels: the Bethe estimate of its likelihood ratio."""
        if self.fitted is None:
            return -np.inf
        stack, fitted, shares = self._stack, self._used, self._shares()
        edges, count = stack.is_edges, np.diff(stack.start)
        labelled = self._log_weight[self._counted].sum() - np.log1p(self._lift * self._agreement).sum() / 2
        labelled += np.sum((fitted.null_scale * stack.sign * self._expected)[edges])
        unlabelled = np.sum((count * (np.log(fitted.between) + 1 - fitted.between))[edges])
        n_links = np.add.reduceat(
            self._counted[stack.source] & self._counted[stack.target], stack.start[:-1], dtype=int
        )
        staying = np.sum((n_links * np.log1p(np.expm1(fitted.scale.clip(max=_STRONGEST_TIE)) / len(shares)))[~edges])
        told = np.log(shares[self._known[(self._known >= 0) & self._has_prior]]).sum()
        sizes = shares * np.count_nonzero(self._counted & self._has_prior)
        parameters = price(sizes).sum() + price(np.bincount(stack.layer[edges], count[edges])).sum()
        return float(labelled + unlabelled - staying - told - parameters)
