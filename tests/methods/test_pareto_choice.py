"""Which candidate the default method chooses, and where it then places each node."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from partition_cases import groups, networks, seeds
from sklearn.metrics import adjusted_mutual_info_score as ami

import pymoo_community as pc
from pymoo_community.methods.default import views
from pymoo_community.methods.default.model import Model
from pymoo_community.methods.default.nesting import Gap, joins
from pymoo_community.network.stack import stack_of


def ties(chance, seed):
    u, v = np.triu_indices(len(chance), 1)
    return np.c_[u, v][np.random.default_rng(seed).random(len(u)) < chance[u, v]]


def found(n, layers, **options):
    return pc.detect(pc.Multiplex.from_edges(layers, range(n), **options), seed=1).labels


@given(seeds)
def test_joining_is_two_communities_with_one_commonest_label_at_some_time(seed):
    rng, time = np.random.default_rng(seed), np.repeat([0, 1], 15)
    other = np.tile(np.arange(15) // 5, 2)
    labels = np.repeat(rng.integers(5, size=6), 5)
    homes = labels[::5].reshape(2, 3).tolist()
    labels[::5] = rng.integers(5, size=6)
    assert joins(labels, other, time) == any(len(set(row)) < 3 for row in homes)


@pytest.mark.parametrize("seed", [1, 2, 9])
def test_two_confederations_are_joined_in_no_snapshot(data, seed):
    folder = data / "labelled" / "intl_football_2006_2023"
    result = pc.detect(pc.read(folder / "edges.csv.gz", window=2), seed=seed)
    table = result.to_dataframe().astype({"node": str}).merge(pd.read_csv(folder / "groups.csv", dtype={"node": str}))
    assert min(ami(part["group"], part["community"]) for _, part in table.groupby("time")) > 0.97


@pytest.mark.parametrize("seed", [2, 3])
def test_two_parallel_classes_among_clear_groups_stay_apart(seed):
    truth = np.arange(180) // 30
    chance = np.where(truth[:, None] == truth, 0.7, np.where((truth[:, None] < 2) & (truth < 2), 0.25, 0.03))
    assert groups(found(180, {"x": ties(chance, seed)})) == groups(truth)


@pytest.mark.parametrize(
    ("sizes", "inside", "between"), [([100, 30], [0.3, 0.6], 0.18), ([150, 30, 30], [0.1, 0.4, 0.4], 0.05)]
)
def test_tight_groups_draw_few_nodes_from_a_loose_one(sizes, inside, between):
    truth = np.repeat(np.arange(len(sizes)), sizes)
    chance = np.where(truth[:, None] == truth, np.array(inside)[truth], between)
    assert np.mean([ami(truth, found(len(truth), {"x": ties(chance, seed)})) for seed in range(1, 5)]) > 0.97


def test_a_lone_pair_stays_together_where_the_pooled_network_decides():
    truth, pairs = np.arange(120) // 30, np.arange(120, 140).reshape(-1, 2)
    layers = {group: ties(0.2 * np.outer(truth == group, truth == group), group) for group in range(4)}
    layers[0] = np.r_[layers[0], pairs, np.random.default_rng(0).integers(120, size=(30, 2))]
    result = pc.detect(pc.Multiplex.from_edges(layers, range(140)), seed=1)
    every = result.arrays.labels
    assert (every[:, 120::2] == every[:, 121::2]).all() and ami(truth, result.labels[:120]) > 0.9


@given(networks())
def test_the_undirected_view_has_each_pair_once_with_its_heavier_tie(network):
    stack = stack_of(network)
    for given_ties, plain in zip(stack.slices(), views.undirected(stack).slices(), strict=True):
        heaviest = {}
        for u, v, weight in zip(*given_ties[:3], strict=True):
            heaviest[frozenset((u, v))] = max(weight, heaviest.get(frozenset((u, v)), 0))
        assert not plain.directed and len(plain.source) == len(heaviest)
        assert {frozenset(ends): weight for *ends, weight in zip(*plain[:3], strict=True)} == heaviest


def test_returned_ties_make_no_community_of_close_friends(data):
    folder = data / "labelled" / "vickers"
    result = pc.detect(pc.read(folder / "edges.csv.gz", directed=True), seed=1)
    table = result.to_dataframe().astype({"node": str}).merge(pd.read_csv(folder / "groups.csv", dtype={"node": str}))
    assert ami(table["group"], table["community"]) == pytest.approx(1)


def test_ties_that_are_drawn_in_each_direction_both_count():
    truth = np.arange(60) % 3
    is_tied = np.random.default_rng(1).random((60, 60)) < np.where(truth[:, None] == truth, 0.55, 0.28)
    assert ami(truth, found(60, {"x": np.argwhere(is_tied & ~np.eye(60, dtype=bool))}, directed=True)) > 0.8


def test_the_description_length_keeps_the_directions_of_returned_ties():
    truth = np.arange(90) // 30
    one_way = ties(np.where(truth[:, None] == truth, 0.3, 0.03), 1)
    network = pc.Multiplex.from_edges({"x": np.r_[one_way, one_way[20:, ::-1]]}, range(90), directed=True)
    result = pc.detect(network, seed=1)
    assert result.description_length == pytest.approx(pc.metrics.description_length(network, result.labels))


def test_a_coarser_level_pays_for_how_many_groups_it_joins_and_for_which():
    truth = np.arange(40, dtype=np.int32) // 4
    even = ties(1.0 * ((truth[:, None] == truth) | (np.arange(40)[:, None] % 4 == np.arange(40) % 4)), 1)
    gap = Gap(Model(stack_of(pc.Multiplex.from_edges({"x": even}, range(40)))), None, truth)
    price_of_a_contrast = np.log(1 + 4 * 45) / 2
    assert gap.savings((truth < 2).astype(np.int32)) == pytest.approx([-np.log(10 * 45) - price_of_a_contrast])


def test_small_but_steady_differences_of_weight_outlast_the_pull_of_a_large_group():
    truth, (u, v) = np.repeat(np.arange(4), [60, 30, 20, 10]), np.triu_indices(120, 1)
    weights = [1 + 0.4 * (truth[u] == truth[v]) + 0.5 * np.random.default_rng(seed).random(len(u)) for seed in range(5)]
    tables = [pc.Multiplex.from_indices({"x": (u, v, each)}, range(120)) for each in weights]
    assert np.mean([ami(truth, pc.detect(each, seed=1, layer_weights="equal").labels) for each in tables]) > 0.95


def test_random_ties_whose_weights_differ_a_little_but_steadily():
    truth, edges = np.arange(120) // 30, ties(np.full((120, 120), 0.3), 1)
    weight = 10 + (truth[edges[:, 0]] == truth[edges[:, 1]]) + np.random.default_rng(1).random(len(edges))
    assert ami(truth, pc.detect(pc.Multiplex.from_indices({"x": (*edges.T, weight)}, range(120)), seed=1).labels) > 0.9
