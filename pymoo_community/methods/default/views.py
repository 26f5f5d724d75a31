"""Other ways to look at a network's ties. Each is a stack with the same vertices."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from pymoo_community.metrics.description_length import mid_ranks
from pymoo_community.metrics.stretches import merged, node_pairs, per_edge
from pymoo_community.network.stack import Slice, Stack

# A vertex names half the root of the vertices' number, and at least these, or a large group would fall into pieces.
_LEAST_NAMED = 5
# The agreement of two vertices rests on all their ties, so it is less noisy than the one tie between them.
_AGREEMENT_COUNTS = 2


def flattened(stack: Stack) -> Stack:
    """All layers as one undirected layer, in which ties may repeat."""
    both_ways = replace(stack, directed=np.zeros_like(stack.directed))
    return merged(both_ways, stack.time_start, stack.time, stack.layer.clip(max=0))


def undirected(stack: Stack) -> Stack:
    """The stack without directions. Of a tie and its return, the heavier one stays."""
    if not stack.directed.any():
        return stack
    slices = []
    for each in stack.slices():
        if each.directed:
            low, high = np.minimum(each.source, each.target), np.maximum(each.source, each.target)
            keys, pair = np.unique(low * np.int64(stack.n_vertices) + high, return_inverse=True)
            weight = np.zeros(len(keys))
            np.maximum.at(weight, pair, each.weight)
            each = Slice(*np.divmod(keys, stack.n_vertices), weight, each.layer, each.time, False, each.sign)
        slices.append(each)
    return Stack.of_slices(stack.time_start, stack.node, slices, stack.unit)


def pooled(stack: Stack) -> Stack:
    """Each linked pair once, without layer, direction or weight."""
    return _by_snapshot(stack, _pairs)


def is_similarity(stack: Stack) -> bool:
    """Whether the layers link most pairs of nodes, with weights that vary, as correlations do."""
    if stack.unweighted() is stack:
        return False
    n = np.bincount(stack.vertex_time, ~stack.is_isolated, stack.n_times)[stack.time]
    n_pairs = (n * (n - 1) / np.where(stack.directed, 1, 2))[stack.is_edges & (stack.sign > 0)]
    return bool(2 * np.diff(stack.start)[stack.is_edges].sum() > n_pairs.sum() > 0)


def backbone(stack: Stack) -> Stack:
    """Each vertex tied to those that are most like it."""
    return _by_snapshot(stack, _nearest)


def _by_snapshot(stack: Stack, select: Callable[[Slice], list[Slice]]) -> Stack:
    """One layer per snapshot, selected from its ties. These carry their signs, and each layer's mean tie weighs 1."""
    layer = np.where(stack.is_edges, stack.layer + 1, 0)
    mean = np.bincount(layer, stack.totals)[layer] / np.bincount(layer, np.diff(stack.start))[layer]
    weight = np.log2(1 + stack.weight / per_edge(stack, mean)) * per_edge(stack, stack.sign)
    signed = flattened(replace(stack.unsigned(), weight=weight))
    slices = [part for each in signed.slices() for part in (select(each) if each.layer == 0 else [each])]
    return Stack.of_slices(stack.time_start, stack.node, slices).unweighted()


def _pairs(edges: Slice) -> list[Slice]:
    n = np.int64(max(edges.source.max(), edges.target.max())) + 1
    keys = np.minimum(edges.source, edges.target) * n + np.maximum(edges.source, edges.target)
    keys, pair = np.unique(keys, return_inverse=True)
    (source, target), sign = np.divmod(keys, n), np.sign(np.bincount(pair, edges.weight))
    return [
        Slice(source[sign == each], target[sign == each], each * sign[sign == each], 0, edges.time, False, each)
        for each in (1, -1)
    ]


def _nearest(edges: Slice) -> list[Slice]:
    """Two vertices are alike if their tie exceeds what their strengths predict, and their other ties agree."""
    from scipy.sparse import coo_array

    from pymoo_community.spectral.clustering import one_thread

    vertices, ends = np.unique(np.r_[edges.source, edges.target], return_inverse=True)
    n = len(vertices)
    excess = coo_array((edges.weight.astype(np.float32), np.split(ends, 2)), (n, n)).toarray()
    excess = excess + excess.T
    is_friendly, strength = excess > 0, excess.clip(0).sum(axis=1)
    # Taking out the strengths takes out a factor that is common to all, such as the market.
    excess -= np.outer(strength, strength / (strength.sum() or 1))
    np.fill_diagonal(excess, 0)
    profiles = excess - excess.mean(axis=1, keepdims=True)
    profiles /= np.linalg.norm(profiles, axis=1, keepdims=True).clip(1e-12)
    with one_thread():
        agreement = profiles @ profiles.T
    likeness = excess / (excess.std() or 1) + _AGREEMENT_COUNTS * agreement / (agreement.std() or 1)
    is_friendly &= likeness > 0
    count = max(_LEAST_NAMED, math.ceil(math.sqrt(n) / 2))
    named = np.argsort(np.where(is_friendly, -likeness, np.inf), axis=1, kind="stable")[:, :count]
    is_named = np.zeros((n, n), bool)
    is_named[np.arange(n)[:, None], named] = True
    source, target = np.nonzero(np.triu((is_named | is_named.T) & is_friendly))
    return [Slice(vertices[source], vertices[target], np.ones(len(source)), 0, edges.time)]


def without_repeats(stack: Stack) -> Stack:
    """The stack in which a pair has one tie, in any layer and at any time, and as many more as chance would give it."""
    is_edge = per_edge(stack, stack.is_edges)
    edges = np.flatnonzero(is_edge)
    source, target = stack.node[stack.source[edges]], stack.node[stack.target[edges]]
    degree, keys = np.bincount(np.r_[source, target]).astype(float), node_pairs(stack)[edges]
    # Which of its ties a pair keeps is drawn, so that no layer or time is favoured.
    rng = np.random.default_rng(0)
    order = np.lexsort((rng.random(len(edges)), keys))
    rank = np.arange(len(edges)) - np.searchsorted(keys[order], keys[order])
    by_chance = (degree[source] * degree[target] / degree.sum())[order]
    is_kept = ~is_edge
    # The chance number of further ties is rounded up or down at random.
    is_kept[edges[order]] = rank <= by_chance + 1 - rng.random(len(edges))
    return stack.keeping(is_kept)


def tempered(stack: Stack) -> Stack:
    """The weights on a logarithmic scale, since a few large counts would outweigh all other ties."""
    if stack.unweighted() is stack:
        return stack
    weights = [np.log2(1 + each.weight / np.median(each.weight)) for each in stack.slices()]
    return replace(stack, weight=np.concatenate(weights))


def ranked(stack: Stack) -> Stack:
    """The weights by their rank in each slice, on a steep scale, so that small but steady differences tell."""
    shares = [mid_ranks(each.weight) / len(each.weight) for each in stack.slices()]
    # Under the cube, the heaviest sixth of the ties holds half of the weight.
    return replace(stack, weight=np.concatenate(shares) ** 3)


def layers_are_alike(ties: Stack) -> bool:
    """Whether each vertex's ties spread over the layers about as they would at random."""
    start, vertex, outgoing, incoming = ties.strengths
    piece = np.repeat(np.arange(len(ties.layer)), np.diff(start))
    piece, vertex, degree = (each[ties.is_edges[piece]] for each in (piece, vertex, outgoing + incoming))
    at_time = np.bincount(ties.time[ties.is_edges], ties.totals[ties.is_edges])
    total = np.bincount(vertex, degree, ties.n_vertices)
    chi_square = np.sum(degree**2 / total[vertex] * (at_time[ties.time[piece]] / ties.totals[piece])) - total.sum()
    freedom = np.sum(np.bincount(ties.time[ties.is_edges])[ties.vertex_time[total > 0]] - 1)
    return bool(chi_square <= 1.25 * freedom + 1e-6 * total.sum())
