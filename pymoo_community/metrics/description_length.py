"""How much shorter a network's description gets once a partition is known."""

import copy
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, Self

import numpy as np
from scipy.special import entr, rel_entr

from pymoo_community.kernels.graph import symmetric_rows
from pymoo_community.kernels.group_terms import tie_terms
from pymoo_community.kernels.partition import connected_parts
from pymoo_community.kernels.threads import map_items
from pymoo_community.metrics.contingency import encode
from pymoo_community.metrics.dispersion import dispersion
from pymoo_community.metrics.labels import vertex_rows
from pymoo_community.metrics.partition_cost import PartitionCost
from pymoo_community.metrics.stretches import in_stretches, per_edge
from pymoo_community.network.stack import Stack, stack_of
from pymoo_community.network.temporal import Network

# The share of a richer model's extra gain that is put down to misfit, and the most that this takes from the whole:
# a few telling layers among many must still count nearly in full.
_DOUBT = 1 / 2
_MOST_DOUBT = 1 / 6


def description_length(network: Network, labels: Any) -> float:
    """The nats that it takes to state a partition, less those that it saves in stating the edges.

    One big community has 0, and a partition below 0 describes structure that chance does not explain. The saving is
    the likelihood ratio of a planted partition with the network's degrees, per layer. It counts edges, with ties that
    repeat across layers or snapshots discounted, and weights only by their rank. Loops and components without a
    cycle are left out. Negative ties save nats by lying between communities. Snapshots too thin to have a null model
    of their own share one with those that follow.

    Parameters
    ----------
    network : Multiplex or TemporalMultiplex
    labels : array of int
        Aligned with ``network.nodes``: shape (n,), or (T, n) with tracked ids for a sequence.

    Returns
    -------
    float
        Lower is better.

    Examples
    --------
    >>> from pymoo_community import Multiplex
    >>> triangles = Multiplex.from_edges({"x": [(0, 1), (1, 2), (0, 2), (3, 4), (4, 5), (3, 5)]})
    >>> description_length(triangles, [0, 0, 0, 1, 1, 1]) < 0 < description_length(triangles, [0, 1, 0, 1, 0, 1])
    True
    """
    return float(Describer.of_stack(stack_of(network)).lengths(vertex_rows(network, labels))[0])


class Describer:
    """Description lengths on one stack, for rows of valid labels.

    `weighted` is the stack without loops and trees, and `ties` the same without weights. `counted` marks its vertices.
    """

    def __init__(self, stack: Stack) -> None:
        self.counted = ~_in_trees(stack) & ~stack.is_isolated
        is_edge = per_edge(stack, stack.is_edges)
        kept = stack.keeping(~is_edge | (self.counted[stack.source] & (stack.source != stack.target)))
        self.weighted, self.ties = kept, kept.unweighted()
        self.dispersion = dispersion(self.ties)
        self.cost = PartitionCost.of_stack(stack, self.counted)
        self._ranks = None if self.ties is kept else _standard_ranks(kept)

    @classmethod
    def of_stack(cls, stack: Stack) -> Self:
        """The stack's describer, made once."""
        if "describer" not in stack.derived:
            stack.derived["describer"] = cls(in_stretches(stack))
        return stack.derived["describer"]

    def after(self, anchor: np.ndarray | None) -> Self:
        """The describer for a sequence that follows a snapshot with these labels per node, -1 for unknown."""
        first = None if anchor is None else anchor[self.ties.node[: self.ties.time_start[1]]]
        if first is None or not (first >= 0).any():
            return self
        anchored = copy.copy(self)
        anchored.cost = replace(self.cost, anchor=encode(first)[1])
        return anchored

    def lengths(self, rows: np.ndarray) -> np.ndarray:
        return np.array(map_items(lambda row: self.cost(row) - self.evidence(row), list(rows), len(self.ties.source)))

    def evidence(self, labels: np.ndarray, layers: np.ndarray | None = None) -> float:
        """The nats that a partition saves, in all layers or in those at the given positions.

        The base is one contrast of density for the whole network. A contrast per layer, or per community, always
        fits better, and real networks stray from any model; so of what these add, only a part counts.
        """
        ties, total = self.ties, 0.0
        for pieces, terms, by_group in self._terms(labels, layers):
            base = layered = self._gain(terms, 0 * pieces)
            for keys in (ties.layer[pieces], np.arange(len(pieces)))[: (len(pieces) > 1) * min(ties.n_times, 2)]:
                layered = max(layered, self._gain(terms, keys))
            total += layered - min(_DOUBT * (layered - base), _MOST_DOUBT * layered)
            if ties.sign[pieces[0]] > 0:
                total += (1 - _DOUBT) * self._gain_per_community(*by_group)
        return total

    def evidence_by_layer(self, labels: np.ndarray, n_layers: int) -> np.ndarray:
        """The nats that a partition saves in each layer, at a contrast of its own."""
        total = np.zeros(n_layers)
        for pieces, terms, _ in self._terms(labels, None):
            layers = self.ties.layer[pieces]
            total[np.unique(layers)] += self._gains(terms, layers)[1]
        return total

    def _terms(self, labels: np.ndarray, layers: np.ndarray | None) -> Iterator[tuple[np.ndarray, ...]]:
        """Per sign: its slices; their ties, those that agree, those expected to, and their ranks; ties by group."""
        ties = self.ties
        is_used = ties.is_edges if layers is None else np.isin(ties.layer, layers)
        ranks = np.zeros(len(ties.layer)) if self._ranks is None else ties.inside(labels[None], self._ranks)[0]
        for sign in (1, -1):
            if len(pieces := np.flatnonzero(is_used & (ties.sign == sign))):
                inside, by_group = tie_terms(labels, pieces, ties.start, ties.source, ties.target, *ties.strengths)
                # A negative tie agrees with a partition by lying between communities.
                agreeing = inside if sign > 0 else ties.totals[pieces] - inside
                yield pieces, np.vstack([ties.totals[pieces], agreeing, sign * ranks[pieces]]), by_group

    def _gains(self, terms: np.ndarray, keys: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """For each key in use, the ties of its slices and their evidence under one contrast."""
        m, *sums = (np.bincount(keys, row) for row in terms)
        m, inside, expected, rank_sum = m[m > 0], *(each[m > 0] / m[m > 0] for each in sums)
        # Dense edges vary less than sparse ones, but their weights do not.
        weights = 0 if self._ranks is None else _weight_information(inside, rank_sum) / max(1.0, self.dispersion)
        return m, m * (contrast(inside, expected) / self.dispersion + weights)

    def _gain(self, terms: np.ndarray, keys: np.ndarray) -> float:
        """The evidence if slices of one key share a contrast, less a price for each contrast beyond the first."""
        m, gain = self._gains(terms, keys)
        worth = gain > price(m)
        return float(np.sum((gain - price(m))[worth]) + price(m[worth]).max()) if worth.any() else float(gain.max())

    def _gain_per_community(self, inside: np.ndarray, expected: np.ndarray) -> float:
        """What a density for each community adds to one density for all."""
        is_dense = inside > expected + 1e-9
        inside, expected = inside[is_dense], expected[is_dense]
        if len(inside) < 2:
            return 0.0
        gain = rel_entr(inside, expected).sum() - rel_entr(inside.sum(), expected.sum())
        return max(0.0, float(gain / self.dispersion - price(inside).sum() + price(inside).max()))


def price(counts: np.ndarray) -> np.ndarray:
    """The Bayesian information criterion's charge for a parameter that is fitted to so many edges."""
    return np.log1p(counts) / 2


def contrast(inside: np.ndarray, expected: np.ndarray) -> np.ndarray:
    """The Kullback-Leibler divergence of two shares, where the first is larger."""
    expected = expected.clip(1e-12, 1 - 1e-12)
    return np.where(inside > expected + 1e-9, rel_entr(inside, expected) + rel_entr(1 - inside, 1 - expected), 0)


def _weight_information(inside: np.ndarray, rank_sum: np.ndarray) -> np.ndarray:
    """What an edge's being inside tells about its weight, where inside edges are the heavier ones."""
    correlation = rank_sum.clip(0) / np.sqrt((inside * (1 - inside)).clip(1e-12))
    return np.minimum(-np.log((1 - correlation**2).clip(1e-12)) / 2, entr(inside) + entr(1 - inside))


def mid_ranks(weights: np.ndarray) -> np.ndarray:
    """For each weight, the number of lighter ones and half that of equal ones."""
    # Single precision makes ties of weights that differ by rounding alone, as they may in another unit.
    _, level, counts = np.unique(weights.astype(np.float32), return_inverse=True, return_counts=True)
    return (np.cumsum(counts) - counts / 2)[level]


def _standard_ranks(stack: Stack) -> np.ndarray:
    """Each weight's rank within its slice, with mean 0 and variance 1; all 0 in a slice of equal weights."""
    scores = []
    for each in stack.slices():
        centred = mid_ranks(each.weight) - len(each.weight) / 2
        scores.append(centred / (centred.std() or 1.0))
    return np.concatenate(scores)


def _in_trees(stack: Stack) -> np.ndarray:
    """Per vertex, whether its component has no cycle. Many small trees would hide the structure of the rest."""
    start, neighbour, _ = stack.unsigned().neighbours()
    component = connected_parts(np.zeros(stack.n_vertices, np.int32), start, neighbour)
    if not stack.is_edges.all():
        # A tie that lasts makes no cycle, so each component is collapsed over time.
        keys = component * np.int64(stack.node.max(initial=0) + 1) + stack.node
        _, first, collapsed = np.unique(keys, return_index=True, return_inverse=True)
        source, target = (collapsed.astype(np.int32)[each] for each in (stack.source, stack.target))
        start, _, _ = symmetric_rows(len(first), stack.start, source, target, stack.weight, np.ones(len(stack.layer)))
        return _is_tree(component[first], start)[component]
    return _is_tree(component, start)[component]


def _is_tree(component: np.ndarray, start: np.ndarray) -> np.ndarray:
    return np.bincount(component, np.diff(start)) / 2 < np.bincount(component)
