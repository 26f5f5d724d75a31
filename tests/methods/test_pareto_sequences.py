"""The default method on sequences, and continuing from an earlier result."""

import numpy as np
import pytest
from partition_cases import cliques, groups, planted
from sklearn.metrics import adjusted_mutual_info_score as ami

import pymoo_community as pc

DRIFTING = pc.generators.temporal_planted(
    n_nodes=120, n_communities=4, n_layers=1, n_snapshots=6, degree=12, mixing=0.3, seed=1
)


def snapshot(*members):
    return pc.Multiplex.from_edges({"x": cliques(*members)})


def tracked_ami(truth, labels):
    return ami(np.ravel(truth), np.ravel(labels))


def test_snapshots_that_are_too_weak_alone_are_solved_together():
    made = pc.generators.temporal_planted(
        n_nodes=128, n_communities=4, n_layers=1, degree=16, mixing=0.65, drift=0.02, seed=1
    )
    result = pc.detect(made.network, seed=1)
    alone = ami(made.truth[0], pc.detect(made.network[0], seed=1, select="modularity").labels)
    assert tracked_ami(made.truth, result.labels) > max(0.9, alone + 0.1)


def test_the_front_spans_coupling_strengths():
    front = pc.detect(DRIFTING.network, seed=1).front
    changed = (front.labels[:, 1:] != front.labels[:, :-1]).mean(axis=(1, 2))
    assert front.objectives[2] == "1 - persistence"
    assert np.allclose(front.F[:, 2], changed)
    assert changed.min() == 0 and changed.max() > 0.2


def test_an_abrupt_regrouping_is_followed():
    before, after = np.arange(96) % 4, np.arange(96) // 24
    truth = [before] * 4 + [after] * 4
    sequence = pc.TemporalMultiplex([planted(row, t, n_layers=1, inside=0.4) for t, row in enumerate(truth)])
    labels = pc.detect(sequence, seed=1).labels
    assert [groups(row) for row in labels] == [groups(row) for row in truth]


def test_groups_keep_their_ids_across_an_empty_snapshot():
    two = snapshot(range(5), range(5, 10))
    labels = pc.detect(pc.TemporalMultiplex([two, pc.Multiplex.from_edges({}), two]), seed=1).labels
    assert labels.tolist() == [[0] * 5 + [1] * 5, [-1] * 10, [0] * 5 + [1] * 5]


def test_a_single_snapshot_is_the_static_network():
    labels = pc.detect(DRIFTING.network[:1], seed=1).labels
    assert labels.shape == (1, 120)
    assert groups(labels[0]) == groups(pc.detect(DRIFTING.network[0], seed=1).labels)


def test_snapshots_that_share_no_node():
    sequence = pc.TemporalMultiplex([snapshot(range(5), range(5, 10)), snapshot(range(10, 15), range(15, 20))])
    result = pc.detect(sequence, seed=1)
    assert result.labels.tolist() == [[0] * 5 + [1] * 5 + [-1] * 10, [-1] * 10 + [2] * 5 + [3] * 5]
    assert sorted(event.kind for event in result.events) == ["birth", "birth", "death", "death"]


def test_noise_has_no_structure():
    made = pc.generators.temporal_planted(n_nodes=100, n_layers=1, n_snapshots=5, degree=8, mixing=1, seed=1)
    assert not pc.detect(made.network, seed=1).has_structure


def test_overlap_needs_a_static_network():
    with pytest.raises(pc.CommunityError, match="static network"):
        pc.detect(DRIFTING.network, overlap=True)


def test_the_classes_of_a_primary_school_by_the_hour(data):
    sequence = pc.read(data / "sp_primaryschool/primaryschool.csv", time=0, source=1, target=2, window=3600)
    class_of = dict(line.split()[:2] for line in (data / "sp_primaryschool/metadata_primaryschool.txt").open())
    classes = np.array([class_of[node] for node in sequence.nodes])
    assert np.mean([ami(classes[row >= 0], row[row >= 0]) for row in pc.detect(sequence, seed=1).labels]) >= 0.86


@pytest.mark.filterwarnings("ignore::pymoo_community.CommunityWarning")
def test_calls_and_texts_as_two_layers_by_week(data):
    result = pc.detect(pc.read([data / "copenhagen/calls.csv", data / "copenhagen/sms.csv"], window="7d"), seed=1)
    assert (result.layers, len(result.times), result.has_structure) == (("calls", "sms"), 4, True)


@pytest.mark.parametrize("method", ["pareto", "dmultimoga", "leiden", "louvain", "mssc", "multiga"])
def test_previous_keeps_what_it_solved_and_its_ids(method, tmp_path):
    pc.detect(DRIFTING.network[:4], method, seed=1).save(tmp_path / "early.json")
    early = pc.load_result(tmp_path / "early.json")
    whole = pc.detect(DRIFTING.network, method, seed=2, previous=early)
    assert (whole.labels[:4] == early.labels).all()
    assert tracked_ami(DRIFTING.truth, whole.labels) > 0.85
    assert whole.modularity == pytest.approx(pc.metrics.modularity(DRIFTING.network, whole.labels))
    only_new = pc.detect(DRIFTING.network[4:], method, seed=2, previous=early)
    assert only_new.times == (4, 5)
    assert (only_new.labels == whole.labels[4:]).all()


def test_one_snapshot_at_a_time_gives_a_returning_group_its_id():
    left, middle, right = range(6), range(6, 12), range(12, 18)
    result, rows = pc.detect(snapshot(left, middle, right), seed=1), []
    for members in ((left, middle), (left, middle), (left, right)):
        result = pc.detect(snapshot(*members), seed=1, previous=result)
        rows.append((result.times, result.labels[0, ::6].tolist()))
    assert rows == [((1,), [0, 1]), ((2,), [0, 1]), ((3,), [0, 2])]


def test_a_changed_snapshot_is_solved_again():
    first, second = snapshot(range(6), range(6, 12)), snapshot(range(0, 12, 2), range(1, 12, 2))
    early = pc.detect(pc.TemporalMultiplex([first, first]), seed=1)
    labels = pc.detect(pc.TemporalMultiplex([first, second]), seed=1, previous=early).labels
    assert groups(labels[1]) == groups(np.arange(12) % 2)


@pytest.mark.parametrize(
    ("network", "previous", "message"),
    [
        (DRIFTING.network, "early.json", "must be a result"),
        (DRIFTING.network[:2], None, "nothing new"),
        (snapshot("012", "345"), None, "same type"),
    ],
)
def test_a_useless_previous_is_refused(network, previous, message):
    with pytest.raises(pc.CommunityError, match=message):
        pc.detect(network, previous=previous or pc.detect(DRIFTING.network[:2], "louvain", seed=1))


def test_one_further_snapshot_continues_a_result():
    early = pc.detect(DRIFTING.network[:5], seed=1)
    whole = pc.detect(DRIFTING.network, seed=1, previous=early)
    assert tracked_ami(DRIFTING.truth[4:], whole.labels[4:]) > 0.85
