"""Whether there is structure at a scale between two partitions."""

import numpy as np
from scipy.special import gammaln

from pymoo_community.kernels.leiden import common_blocks, singletons
from pymoo_community.kernels.partition import renumber
from pymoo_community.methods.default.model import Model
from pymoo_community.metrics.description_length import contrast, price
from pymoo_community.metrics.labels import compact
from pymoo_community.metrics.stretches import per_edge
from pymoo_community.problems.landscape import Landscape


class Gap:
    """The ties that lie within the communities of `coarse` but between those of `fine`.

    The model says that they fall at random, so a partition that saves nats on them is a scale of its own. Each coarse
    community has its own null model. None stands for one community, or for single vertices.
    """

    def __init__(self, model: Model, coarse: np.ndarray | None, fine: np.ndarray | None) -> None:
        flat, n = model.flat, model.stack.n_vertices
        self._model, self._has_blocks = model, fine is not None
        self.coarse = np.zeros(n, np.int32) if coarse is None else coarse
        self._blocks = singletons(n) if fine is None else common_blocks(self.coarse, fine)
        self._is_within = self.coarse[flat.source] == self.coarse[flat.target]
        edges = self._is_within & per_edge(flat, flat.is_edges)
        source, target = flat.source[edges], flat.target[edges]
        between = self._blocks[source] != self._blocks[target]
        self._source, self._target = source[between], target[between]
        self._n_ties = np.bincount(self.coarse[self._source], minlength=int(self.coarse.max()) + 1)
        self._degree = (np.bincount(source, minlength=n) + np.bincount(target, minlength=n)).astype(float)
        # A cell is a coarse community at one time.
        self._cell = self._at_each_time(self.coarse)
        self._ties_in_cell = np.bincount(self._cell[self._source], minlength=int(self._cell.max()) + 1)
        # Ties between flat groups may follow their degrees or their sizes, so a scale must beat both.
        self._amounts = [self._degree] if fine is None else [self._degree, 1.0 * (self._degree > 0)]

    def _at_each_time(self, labels: np.ndarray) -> np.ndarray:
        return labels if self._model.flat.n_times == 1 else common_blocks(self._model.flat.vertex_time, labels)

    def _expected(self, groups: np.ndarray, amount: np.ndarray) -> np.ndarray:
        """Per coarse community, its ties that chance puts within groups, if ends are drawn by each vertex's amount."""
        share = amount / np.bincount(self._cell, amount)[self._cell].clip(1e-9)

        def together(labels: np.ndarray) -> np.ndarray:
            part = self._at_each_time(labels)
            return np.bincount(_owners(part, self._cell), np.bincount(part, share) ** 2, len(self._ties_in_cell))

        in_blocks = together(self._blocks)
        chance = (together(groups) - in_blocks) / (1 - in_blocks).clip(1e-9)
        return np.bincount(_owners(self._cell, self.coarse), chance * self._ties_in_cell, len(self._n_ties))

    def nested(self, labels: np.ndarray) -> np.ndarray:
        """The nearest partition that lies between the two."""
        groups = common_blocks(self.coarse, labels)
        return compact(_majorities(self._blocks, groups)[self._blocks][None])[0] if self._has_blocks else groups

    def savings(self, groups: np.ndarray) -> np.ndarray:
        """Per coarse community, what a nested partition saves on its ties, less the cost of stating it."""
        model, k = self._model, len(self._n_ties)
        inside = np.bincount(self.coarse[self._source], groups[self._source] == groups[self._target], k)
        expected = np.max([self._expected(groups, amount) for amount in self._amounts], axis=0)
        m = self._n_ties.clip(1)
        evidence = m * contrast(inside / m, expected / m) / (model.pooled or model.describer).dispersion
        group_of_block, counted = _owners(self._blocks, groups), np.bincount(self._blocks, model.counted) > 0
        sizes, owner = np.bincount(group_of_block, counted), _owners(groups, self.coarse)
        cost = gammaln(np.bincount(owner, sizes, k) + 1) - np.bincount(owner, gammaln(sizes + 1), k)
        if self._has_blocks:
            # So few blocks cost little to group, but how many of them to join was a choice too.
            cost += np.log(np.bincount(owner, sizes, k).clip(1))
        elif model.flat.n_times > 1 and cost.any():
            # Labels that last through time are stated once.
            cost *= max(0.0, model.describer.cost(groups) - model.describer.cost(self.coarse)) / cost.sum()
        # Among many communities some look split by chance, so naming one has its price too.
        is_split = np.bincount(owner, sizes > 0, k) > 1
        return np.where(is_split, evidence - cost - price(m) - np.log(np.count_nonzero(self._n_ties) or 1), 0.0)

    def split(self, seed: int, passes: int) -> np.ndarray | None:
        """The coarse communities, with those cut up that have structure of their own; None if none has."""
        stack = self._model.flat.keeping(self._is_within)
        if not stack.is_edges.any():
            return None
        graph = stack.graph()
        vertex = np.repeat(np.arange(stack.n_vertices), np.diff(graph.strength_start))
        own_null = self._degree / np.sqrt(2 * self._ties_in_cell[self._cell]).clip(1)
        groups = Landscape(graph._replace(strength=own_null[vertex])).climb(None, seed, passes)
        is_split = self.savings(groups) > 0
        if not is_split.any():
            return None
        labels = common_blocks(self.coarse, np.where(is_split[self.coarse], groups, 0))
        renumber(labels)
        return labels


def joins(labels: np.ndarray, other: np.ndarray, time: np.ndarray) -> bool:
    """Whether, at some time, two communities of `other` lie mostly in one of `labels`."""
    homes = _majorities(common_blocks(time, other), common_blocks(time, labels))
    return len(np.unique(homes)) < len(homes)


def _majorities(blocks: np.ndarray, labels: np.ndarray) -> np.ndarray:
    """The commonest label in each block."""
    cells = common_blocks(blocks, labels)
    rising = np.argsort(np.bincount(cells), kind="stable")
    commonest = np.empty(int(blocks.max()) + 1, np.int32)
    commonest[_owners(cells, blocks)[rising]] = _owners(cells, labels)[rising]
    return commonest


def _owners(parts: np.ndarray, labels: np.ndarray) -> np.ndarray:
    """The label of each part of a partition that refines `labels`."""
    owners = np.zeros(int(parts.max()) + 1, np.int32)
    owners[parts] = labels
    return owners
