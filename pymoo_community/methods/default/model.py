"""The one model: a planted partition with the network's degrees, and a contrast for each layer.

Ties are denser within communities than the degrees predict, and sparser between them. A node keeps its community from
one appearance to the next with some probability. The model scores partitions, and once fitted to one it gives the
layer weights, the landscape to climb and the beliefs.
"""

from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pymoo_community.constraints import Limits
from pymoo_community.methods.default import views
from pymoo_community.metrics.description_length import Describer
from pymoo_community.metrics.stretches import in_stretches, per_edge
from pymoo_community.network.stack import HUBS, Stack
from pymoo_community.problems.landscape import Landscape

# Even a layer that says nothing keeps this share of the best one's weight, for nodes that have no other edges.
_LEAST_WEIGHT = 0.01
# Independent layers have a dispersion of 1, give or take a few hundredths.
_INDEPENDENT = 1.1


class Score(NamedTuple):
    """What the model makes of a partition, in nats."""

    length: float
    """The description length."""
    saving: float
    """What the partition saves, less its cost, under the null model that suits it better."""
    entropy: float
    is_pooled: bool
    """Whether the saving is that of the pooled view."""


class Fit(NamedTuple):
    """The fitted model, per slice of a stack."""

    scale: np.ndarray
    """The log-likelihood that a unit of weight adds by lying within a community."""
    null_scale: np.ndarray
    """What a unit of expected weight takes away."""
    between: np.ndarray
    """The density between communities, as a multiple of the expected one."""


class Model:
    """The model on one stack. With `learns_layers` false, all layers share one contrast."""

    def __init__(
        self,
        stack: Stack,
        *,
        anchor: np.ndarray | None = None,
        limits: Limits | None = None,
        learns_layers: bool = True,
    ) -> None:
        self.limits, self.learns_layers = limits, learns_layers
        self.as_given = Describer.of_stack(stack).after(anchor)
        # Where ties are returned, counting both ways would make a community of each circle of close friends.
        self.stack = views.undirected(stack) if self.as_given.dispersion > _INDEPENDENT else stack
        self.describer = self.as_given if self.stack is stack else Describer.of_stack(self.stack).after(anchor)
        self.ties, self.counted = self.describer.ties, self.describer.counted
        self.has_repeats = self.describer.dispersion > _INDEPENDENT
        is_plain = self.describer.weighted is self.ties and not (stack.directed.any() or self.ties.is_signed)
        is_its_own_pool = is_plain and not self.has_repeats and views.layers_are_alike(self.ties)
        has_pool = learns_layers and self.ties.is_edges.any() and not is_its_own_pool
        self.is_similarity = bool(has_pool) and views.is_similarity(self.describer.weighted)
        pool = views.backbone if self.is_similarity else views.pooled
        # Trees are no evidence, but a climb without their ties would leave their nodes alone.
        self.pooled_view = pool(_without_loops(in_stretches(self.stack))) if has_pool else None
        self.pooled = None if self.pooled_view is None else Describer(self.pooled_view)
        self.trust = self._trust()

    def _trust(self) -> float:
        """The share of their saving that the layers keep beside the pooled view.

        It is all, unless most ties only restate others: as repeats do, and as a complete table of similarities does.
        """
        if self.pooled is None:
            return 1.0
        if self.is_similarity:
            return min(1.0, max(1, len(self.pooled.ties.source)) / len(self.ties.source))
        copies = self.describer.dispersion / max(1.0, self.pooled.dispersion)
        return 1 / copies if copies > 2 else 1.0

    @cached_property
    def known(self) -> np.ndarray | None:
        """Per vertex, whether the user has fixed its group; None if none is."""
        return known_vertices(self.limits)

    @cached_property
    def flat(self) -> Stack:
        """The positive ties as one layer, without weights or directions."""
        flat = views.flattened(self.ties) if self.pooled is None else self.pooled.ties
        return flat.keeping(per_edge(flat, flat.sign > 0))

    @cached_property
    def distinct(self) -> Stack:
        """The weighted ties, without the repeats that are no new evidence."""
        return views.without_repeats(self.describer.weighted) if self.has_repeats else self.describer.weighted

    @cached_property
    def _tempered(self) -> Stack:
        return views.tempered(self.distinct)

    def telling(self, is_pooled: bool) -> Stack:
        """The ties on which confidence rests: those of the view that gave a partition its saving."""
        return self.pooled.ties if self.pooled is not None and (is_pooled or self.is_similarity) else self._tempered

    @cached_property
    def weightings(self) -> list[Stack]:
        """The ties to climb on: without weights and, if they have any, with weights by rank and as given.

        Counts of contacts are heavy-tailed and mislead, while in a complete graph only the weights tell anything.
        """
        stack, anchor = _without_loops(self.stack), self.describer.cost.anchor
        if not self.learns_layers:
            found = [replace(stack, layer=stack.layer.clip(max=0))]
        else:
            found = [stack] if stack.unweighted() is stack else [stack.unweighted(), views.ranked(stack), stack]
        if self.pooled_view is not None and self.trust < 1:
            found.insert(0, self.pooled_view)
        return found if anchor is None else [each.with_hubs(anchor) for each in found]

    def score(self, labels: np.ndarray) -> Score:
        cost, evidence = self.describer.cost(labels), self.describer.evidence(labels)
        saving = self.trust * (evidence - cost)
        pooled = -np.inf if self.pooled is None else self.pooled.evidence(labels) - cost
        given = self.as_given
        length = cost - evidence if given is self.describer else given.cost(labels) - given.evidence(labels)
        return Score(length, max(saving, pooled), self.describer.cost.entropy(labels), pooled > saving)

    def is_beyond_chance(self, labels: np.ndarray) -> bool:
        """Whether a saving holds if lasting ties count once, and without a backbone, which has groups even in noise."""
        if self.is_similarity:
            # Correlations of as many random samples as variables save up to twice a partition's cost.
            return self.describer.evidence(labels) > 2 * self.describer.cost(labels)
        return not self.has_repeats or self._distinct_describer.evidence(labels) > self.describer.cost(labels)

    @cached_property
    def _distinct_describer(self) -> Describer:
        describer = Describer(self.distinct)
        describer.dispersion = min(describer.dispersion, 1.0)
        return describer

    def landscape(self, stack: Stack, labels: np.ndarray) -> Landscape | None:
        """The landscape whose score is the likelihood of the model fitted to `labels`; None if they show no contrast.

        `stack` may have hubs for the anchor.
        """
        n_hubs = stack.n_vertices - len(labels)
        padded = np.r_[labels, np.zeros(n_hubs, np.int32)][None]
        inside = stack.inside(padded)[0]
        inside[stack.layer == HUBS] = self.describer.cost.kept_from_anchor(labels)
        fitted = fit(stack, inside, stack.expected(padded)[0])
        if fitted is None:
            return None
        # Where ties repeat they count too much, and the links across time must keep up with them.
        boost = np.where(stack.is_edges, 1.0, self.describer.dispersion)
        return Landscape(stack.graph(boost * fitted.scale, boost * fitted.null_scale), 1.0, n_hubs, limits=self.limits)


def _without_loops(stack: Stack) -> Stack:
    return stack.keeping(stack.source != stack.target)


def known_vertices(limits: Limits | None) -> np.ndarray | None:
    return limits.is_fixed[limits.unit] if limits is not None and limits.is_fixed.any() else None


def fit(stack: Stack, inside: np.ndarray, expected: np.ndarray) -> Fit | None:
    """The model for each slice's weight within communities, found and expected; None if there is no contrast."""
    dense, sparse = _densities(stack, inside, expected)
    weight, null = np.log(dense / sparse), dense - sparse
    if not (weight > 0).any():
        return None
    best = np.argmax(weight)
    is_weak = weight < _LEAST_WEIGHT * weight[best]
    weight[is_weak], null[is_weak] = _LEAST_WEIGHT * weight[best], _LEAST_WEIGHT * null[best]
    # Likelihoods count edges, so the mean edge of each slice counts 1.
    unit = np.diff(stack.start) / stack.totals
    scale, null_scale = weight * unit, null * unit
    if not stack.is_edges.all():
        scale[~stack.is_edges] = null_scale[~stack.is_edges] = _couplings(stack, inside, expected)
    return Fit(scale, null_scale, np.where(stack.sign > 0, sparse, sparse + null))


def fit_to(stack: Stack, labels: np.ndarray) -> Fit | None:
    """The model for a partition; None if it shows no contrast."""
    return fit(stack, stack.inside(labels[None])[0], stack.expected(labels[None])[0])


def layer_weights(stack: Stack, labels: np.ndarray, n_layers: int) -> np.ndarray:
    """The log of each layer's contrast under the partition, with the largest 1."""
    dense, sparse = _densities(stack, stack.inside(labels[None])[0], stack.expected(labels[None])[0])
    layer, count = stack.layer[stack.is_edges], np.diff(stack.start)[stack.is_edges]
    weight = np.bincount(layer, count * np.log(dense / sparse)[stack.is_edges], n_layers)
    weight = weight / np.bincount(layer, count, n_layers).clip(1)
    return weight / weight.max() if weight.any() else np.ones(n_layers)


def _densities(stack: Stack, inside: np.ndarray, expected: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Per slice, its layer's density where its ties belong and where they do not, as multiples of the expected one.

    Positive ties belong within communities and negative ones between them. The contrast of a thin layer is drawn
    towards the others', as far as chance explains the gap.
    """
    dense, sparse = np.ones((2, len(stack.layer)))
    for sign in (1, -1):
        pieces = np.flatnonzero(stack.is_edges & (stack.sign == sign))
        if not len(pieces):
            continue
        layer = np.unique(stack.layer[pieces], return_inverse=True)[1]
        by_slice = (np.diff(stack.start), stack.totals, inside, expected)
        count, total, found, by_chance = (np.bincount(layer, each[pieces]) for each in by_slice)
        share, chance = (each / total if sign > 0 else 1 - each / total for each in (found, by_chance))
        chance = chance.clip(1e-9, 1 - 1e-9)
        raw = (share - chance) / (1 - chance)
        mean, pooled = np.average(raw, weights=count), np.average(share, weights=count)
        noise = (abs(pooled * (1 - pooled)) + 1e-9) / count / (1 - chance) ** 2
        spread = max(0.0, np.average((raw - mean) ** 2 - noise * (1 - count / count.sum()), weights=count))
        shrunk = mean + (raw - mean) * spread / (spread + noise)
        # One imagined edge on the wrong side keeps the weight of a perfect layer finite.
        excess = np.where(shrunk > 1e-6, np.minimum(shrunk, count / (count + 1)), 0)
        dense[pieces], sparse[pieces] = (1 + excess * (1 - chance) / chance)[layer], (1 - excess)[layer]
    return dense, sparse


def _couplings(stack: Stack, inside: np.ndarray, expected: np.ndarray) -> np.ndarray:
    """Per slice of links, the log odds that a node keeps its label rather than take a given other one."""
    count = stack.totals[~stack.is_edges]
    changed = (count - inside[~stack.is_edges] + 1) / (count + 2)
    # A calm step takes the usual rate, or it would freeze itself; a regrouping keeps its own, and so is let through.
    is_calm = changed <= 2 * np.median(changed) + 0.05
    changed[is_calm] = np.average(changed[is_calm], weights=count[is_calm])
    return log_odds_of_staying(changed, expected[stack.is_edges].sum() / stack.totals[stack.is_edges].sum())


def log_odds_of_staying(changed: np.ndarray, expected_share: float) -> np.ndarray:
    """The coupling at which a share `changed` of the nodes move, among communities that expect this share of ties."""
    n_others = max(1.0, 1 / max(expected_share, 1e-9) - 1)
    return np.log((1 - changed) / changed * n_others).clip(0.05)
