"""What each step of the default method adds to the answer and costs in time, and what `effort` buys."""

from contextlib import nullcontext
from unittest.mock import patch

import numpy as np
from measuring import timed
from published import labelled
from report import markdown_table

import pymoo_community as pc
from pymoo_community.methods.default import fit, method, propose, stages
from pymoo_community.methods.default.effort import effort_for

SEEDS, MOST_EDGES = (1, 2), 100_000
GENERATED = {
    "2 telling layers of 8": ("planted", {"degree": 8, "mixing": [0.5] * 2 + [1] * 6}),
    "faint groups": ("planted", {"n_nodes": 3000, "n_communities": 4, "degree": 4, "mixing": 0.62}),
    "LFR": ("lfr", {"n_nodes": 2000, "n_layers": 1, "mixing": 0.65}),
    "SYN-VAR": ("syn_var", {"z": 5, "variant": "facetnet"}),
    "faint sequence": ("dynamic_girvan_newman", {"z": 4, "n_movers": 6, "variant": "facetnet"}),
}


def with_effort(**changes):
    return patch.object(method, "effort_for", lambda *arguments: effort_for(*arguments)._replace(**changes))


def without(module, step):
    return patch.object(module, step, lambda *arguments, **options: [])


# What is patched, and the options of `detect`.
VARIANTS = {
    "the default": (nullcontext(), {}),
    "propose: only NSGA-II's first generation": (with_effort(generations=1), {}),
    "propose: no pooled view": (without(propose, "propose_pooled"), {}),
    "propose: no layer on its own": (without(stages, "kinds_of_layers"), {}),
    "propose: no merged communities": (without(propose, "propose_coarser"), {}),
    "fit: no local search under the model": (without(fit, "settle"), {}),
    "fit: no lower resolutions in sequences": (without(fit, "thin_out"), {}),
    "fit: no belief propagation": (without(fit, "soften"), {}),
    "choose: the shortest description": (nullcontext(), {"select": "description-length"}),
    "choose: no placing of nodes": (patch.object(stages, "placed", lambda work, level: level), {}),
    '`effort="quick"`': (nullcontext(), {"effort": "quick"}),
    '`effort="thorough"`': (nullcontext(), {"effort": "thorough"}),
}


def tables(data, quick):
    sets = {}
    for name, (generator, options) in ({"Tiny": ("planted", {"n_nodes": 100})} if quick else GENERATED).items():
        made = [getattr(pc.generators, generator)(seed=seed, **options) for seed in SEEDS]
        sets[name] = [(each.network, each.truth) for each in made]
    if data is not None and not quick:
        sets = {"published": [case for case in labelled(data).values() if case[0].n_edges() <= MOST_EDGES]} | sets
    # The first round only compiles, and fills each network's caches.
    rows = [[name, *measure(sets, *variant)] for name, variant in [("", VARIANTS["the default"]), *VARIANTS.items()]]
    yield markdown_table(["", *sets, "best Q", "points on the front", "seconds"], rows[1:], 3)


def measure(sets, patched, options):
    """Each set's mean AMI; then, over all networks, the mean best Q and size of the front, and the seconds in all."""
    accuracy, runs = [], []
    for cases in sets.values():
        with patched:
            found = [(truth, *timed(pc.detect, net, seed=seed, **options)) for net, truth in cases for seed in SEEDS]
        accuracy.append(np.mean([pc.metrics.ami(truth.ravel(), result.labels.ravel()) for truth, result, _ in found]))
        runs += [(result.select("modularity").modularity, len(result.front.F), time) for _, result, time in found]
    best, points, seconds = np.transpose(runs)
    return [*accuracy, f"{best.mean():.4f}", f"{points.mean():.0f}", f"{seconds.sum() / len(SEEDS):.1f}"]
