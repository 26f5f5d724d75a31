"""Moves of single vertices under a planted partition in which each group has a density of its own."""

import numpy as np

from pymoo_community.kernels.compile import inlined, kernel

_MOST_SWEEPS = 20
_LEAST_GAIN = 1e-6


@inlined
def _fit(inside: float, volume: float, between: float) -> float:
    """The Poisson log-likelihood that a group gains by being denser than `between` times its volume squared."""
    expected = between * volume**2
    return inside * np.log(inside / expected) - inside + expected if inside > expected > 0 else 0.0


def place_vertices(start: np.ndarray, neighbour: np.ndarray, weight: np.ndarray, labels: np.ndarray) -> np.ndarray:
    """The labels with each vertex in its likeliest neighbouring group, where a group's prior chance is its size.

    Weights are counts of ties.
    """
    n = len(start) - 1
    if labels.shape != (n,) or labels.min(initial=0) < 0 or labels.max(initial=-1) >= n:
        raise ValueError(f"placing takes {n} labels, each from 0 to {n - 1}")
    labels = labels.astype(np.int32)
    _place(start, neighbour, weight, labels)
    return labels


@kernel
def _place(start: np.ndarray, neighbour: np.ndarray, weight: np.ndarray, labels: np.ndarray) -> None:
    n = len(labels)
    degree, size, volume, inside, tie = np.zeros(n), np.zeros(n), np.zeros(n), np.zeros(n), np.zeros(n)
    for vertex in range(n):
        home = labels[vertex]
        for edge in range(start[vertex], start[vertex + 1]):
            degree[vertex] += weight[edge]
            inside[home] += weight[edge] / 2 * (labels[neighbour[edge]] == home)
        size[home], volume[home] = size[home] + 1, volume[home] + degree[vertex]
    for _ in range(_MOST_SWEEPS):
        total = cut = squares = 0.0
        for group in range(n):
            total += volume[group]
            cut += volume[group] / 2 - inside[group]
            squares += volume[group] ** 2
        # One imagined tie between groups keeps the contrast finite.
        between, has_moved = (cut + 1) / max(total**2 - squares, 1.0), False
        for vertex in range(n):
            first, last, home = start[vertex], start[vertex + 1], labels[vertex]
            for edge in range(first, last):
                tie[labels[neighbour[edge]]] += weight[edge]
            size[home] -= 1
            volume[home] -= degree[vertex]
            inside[home] -= tie[home]
            best, best_gain, best_tie = home, -np.inf, 0.0
            for edge in range(first - 1, last):
                group = home if edge < first else labels[neighbour[edge]]
                if edge < first or tie[group] > 0:
                    gain = _fit(inside[group] + tie[group], volume[group] + degree[vertex], between)
                    gain += np.log(size[group] + 1) - _fit(inside[group], volume[group], between)
                    if gain > best_gain + _LEAST_GAIN:
                        best, best_gain, best_tie = group, gain, tie[group]
                    tie[group] = 0.0
            size[best] += 1
            volume[best] += degree[vertex]
            inside[best] += best_tie
            labels[vertex], has_moved = best, has_moved or best != home
        if not has_moved:
            break
