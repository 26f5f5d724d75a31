"""Placing vertices, against the dense likelihood of a planted partition with a density for each group."""

import numpy as np
import pytest
from hypothesis import given
from partition_cases import seeds
from scipy.sparse import csr_array
from scipy.special import gammaln

from pymoo_community.kernels.placing import place_vertices

N, K = 24, 3


def log_posterior(dense, labels, between):
    members = np.eye(K)[labels]
    inside, expected = np.diag(members.T @ dense @ members) / 2, between * (dense.sum(axis=1) @ members) ** 2
    inside, expected = inside[inside > expected], expected[inside > expected]
    return np.sum(inside * np.log(inside / expected) - inside + expected) + gammaln(members.sum(axis=0) + 1).sum()


@given(seeds)
def test_no_vertex_gains_by_joining_a_neighbour(seed):
    rng = np.random.default_rng(seed)
    truth = rng.integers(K, size=N)
    dense = np.triu(rng.poisson(np.where(truth[:, None] == truth, 1.0, 0.15)), 1).astype(float)
    dense += dense.T
    rows, labels = csr_array(dense), np.where(rng.random(N) < 0.3, rng.integers(K, size=N), truth).astype(np.int32)
    labels = place_vertices(rows.indptr.astype(np.int64), rows.indices.astype(np.int32), rows.data, labels)

    is_apart, degree = labels[:, None] != labels, dense.sum(axis=1)
    between = (dense[is_apart].sum() / 2 + 1) / max(np.outer(degree, degree)[is_apart].sum(), 1)
    reached = log_posterior(dense, labels, between)
    for vertex, other in np.argwhere(is_apart & (dense > 0)):
        assert log_posterior(dense, np.where(np.arange(N) == vertex, labels[other], labels), between) < reached + 1e-5


@pytest.mark.parametrize("labels", [[0], [0, 2], [-1, 0]])
def test_labels_that_do_not_fit_the_graph_are_refused(labels):
    with pytest.raises(ValueError, match="takes 2 labels"):
        place_vertices(np.arange(3), np.array([1, 0], np.int32), np.ones(2), np.array(labels))
