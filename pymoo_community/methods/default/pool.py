"""The partitions that have been proposed, with the model's score for each."""

from functools import cached_property
from typing import Any

import numpy as np

from pymoo_community.kernels.leiden import common_blocks
from pymoo_community.kernels.partition import canonical, connected_parts, digests
from pymoo_community.kernels.threads import map_items
from pymoo_community.methods.default.model import Model, Score
from pymoo_community.problems import PartitionProblem
from pymoo_community.search.outcome import non_dominated

_MOST_ON_FRONT = 32
_N_BEST = 4
# Savings this close are within what the model's misfit explains.
_NEARLY = 0.95
# A long search is thinned out on the way, to bound the memory.
_MOST_HELD = 160


class Candidate:
    """A partition, its objectives and its score. `confidence` is set where the labels came from beliefs."""

    def __init__(self, labels: np.ndarray, F: np.ndarray, score: Score) -> None:
        self.labels, self.F = labels, F
        self.length, self.saving, self.entropy, self.is_pooled = score
        self.confidence: np.ndarray | None = None

    @property
    def support(self) -> float:
        """The saving, normalised by the entropy of the partition as mutual information is."""
        return self.saving / np.sqrt(1 + self.entropy)

    def nearly_matches(self, other: "Candidate") -> bool:
        """Whether it saves nearly as much, so that a finer test may decide between the two."""
        return self.saving > _NEARLY * other.saving


class Pool:
    """Every distinct proposal. It keeps any constraints; without those or signs, its communities are connected."""

    def __init__(self, problem: PartitionProblem, model: Model) -> None:
        self._problem, self._model = problem, model
        self._held: dict[int, Candidate] = {}
        self.components = self.add([np.zeros(problem.n_var, np.int32)])[0]

    @property
    def candidates(self) -> list[Candidate]:
        return list(self._held.values())

    @property
    def best(self) -> Candidate:
        """The one that saves most."""
        return max(self._held.values(), key=lambda each: each.saving)

    @property
    def most_modular(self) -> Candidate:
        return min(self._held.values(), key=lambda each: each.F[:2].sum())

    def add(self, proposals: Any) -> list[Candidate]:
        """Score partitions, and return the candidate that each has become."""
        if not len(proposals):
            return []
        if len(self._held) > _MOST_HELD:
            kept = set(self.worth_keeping([]))
            self._held = {key: each for key, each in self._held.items() if each in kept}
        problem, rows = self._problem, canonical(np.array(proposals, np.int32))
        neighbour = problem.stack.neighbours()[1]
        if problem.limits is None:
            rows = np.array(map_items(self._taken_apart, list(rows), len(neighbour)))
        else:
            rows = canonical(problem.make_feasible(rows))
        keys = digests(rows).tolist()
        fresh = {key: row for key, row in zip(keys, rows, strict=True) if key not in self._held}
        if fresh:
            labels = list(fresh.values())
            scores = map_items(self._model.score, labels, len(neighbour))
            scored = map(Candidate, labels, problem.evaluate_rows(np.array(labels)), scores)
            self._held.update(zip(fresh, scored, strict=True))
        return [self._held[key] for key in keys]

    def _taken_apart(self, labels: np.ndarray) -> np.ndarray:
        """Each community in its connected parts. With signs, common foes can hold one together too."""
        stack = self._problem.stack
        if stack.is_signed:
            return canonical(common_blocks(labels, self._reach)[None])[0]
        return connected_parts(labels, *stack.neighbours()[:2])

    @cached_property
    def _reach(self) -> np.ndarray:
        """The connected components, by ties of either sign."""
        stack = self._problem.stack
        start, neighbour, _ = stack.unsigned().neighbours()
        return connected_parts(np.zeros(stack.n_vertices, np.int32), start, neighbour)

    def worth_keeping(self, wanted: list[Candidate]) -> list[Candidate]:
        """An evenly spread front, the best by each rule, and those that are `wanted`.

        NSGA-II's population alone would lose any of these to crowding.
        """
        held = list(dict.fromkeys([*self._held.values(), *wanted]))
        safe = {self.components, self.most_modular, self.best, *wanted}
        safe.update(sorted(held, key=lambda each: each.length)[:_N_BEST])
        safe.update(sorted(held, key=lambda each: -each.support)[:_N_BEST])
        F = np.array([each.F for each in held])
        front = np.flatnonzero(non_dominated(F))
        # The root spreads the fine partitions, which all expect next to nothing.
        points = np.sqrt(F[front].clip(0))
        distance = np.linalg.norm(points[:, None] - points, axis=2) + np.diag(np.full(len(front), np.inf))
        is_kept, is_safe = np.ones(len(front), dtype=bool), np.array([held[at] in safe for at in front])
        while is_kept.sum() > _MOST_ON_FRONT and (is_kept & ~is_safe).any():
            nearest = np.where(is_kept & ~is_safe, distance[:, is_kept].min(axis=1), np.inf)
            is_kept[max(np.flatnonzero(nearest == nearest.min()), key=lambda at: held[front[at]].length)] = False
        safe.update(held[at] for at in front[is_kept])
        return [each for each in held if each in safe]
