import bz2
import gzip
import lzma
import random
import subprocess
import sys

import pytest

import pymoo_community as pc
from pymoo_community.io.tables import bulk

# Many of these files are odd on purpose; test_warnings.py sees to the warnings.
pytestmark = pytest.mark.filterwarnings("ignore::pymoo_community.CommunityWarning")

PLAIN = "source,target,weight\nZoë,007,1.5\nNA,007,2\n1152921504606846977,NA,1200.25\n"
TIES = {"007 Zoë": 1.5, "007 NA": 2, "1152921504606846977 NA": 1200.25}


@pytest.fixture(autouse=True, params=["by lines", "by pandas"])
def both_readers(request, monkeypatch):
    if request.param == "by pandas":
        monkeypatch.setattr(bulk, "LARGE_BYTES", 0)
        monkeypatch.setattr(bulk, "_NUMBER_BLOCK_BYTES", 16)
        monkeypatch.setattr(bulk, "_TEXT_BLOCK_BYTES", 16)


def each_line(template):
    return "".join(template.format(line, at=at or "") + "\n" for at, line in enumerate(PLAIN.splitlines()))


@pytest.mark.parametrize(
    "content",
    [
        *(PLAIN.replace(",", mark) for mark in (",", ";", "\t", " ", "   ", ", ", " | ")),
        *(PLAIN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")),
        *(PLAIN.replace("\n", end) for end in ("\r\n", "\r", "\n\n", "\n  \n", "\n,,\n", ",\n", "\n# a remark\n")),
        gzip.compress(PLAIN.encode(), mtime=0),
        *(pack(PLAIN.encode()) for pack in (bz2.compress, lzma.compress)),
        *(top + PLAIN for top in ("Calls from A to B\n", "Export,2024\n\n", "4 3\n", "% a\n// b\n", "sep=,\n", "# ")),
        *(
            PLAIN.replace("source,target,weight", header)
            for header in (
                "FROM,To,Weight (kg)",
                "Sender ID,recipient_id,w",
                "node1,node2,weight",
                "giver,taker,weight",
            )
        ),
        PLAIN.replace(",", ";").replace(".", ","),
        PLAIN.replace(",", " ").replace(".", ","),
        PLAIN.replace(",", ";").replace(".", ",").replace("1200", "1.200"),
        PLAIN.replace("1200.25", '"1,200.25"'),
        PLAIN.replace("NA,007", "source,target,weight\nNA,007"),
        each_line("{at},{}"),
        each_line('"{at}",{}').removeprefix('"",'),
        each_line('"{}"').replace(",", '","'),
        each_line("{},count{at}"),
        each_line("{},").replace("weight,", "weight,remark"),
    ],
)
def test_tables_as_people_save_them(content, read, ties):
    assert ties(read(content)) == TIES


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        ("a b\nb c", {}, {"a b": 1, "b c": 1}),
        ("1\t2\n2 3\n3  4", {}, {"1 2": 1, "2 3": 1, "3 4": 1}),
        ("1 2 0,5\n2 3 1,5", {}, {"1 2": 0.5, "2 3": 1.5}),
        ("My network\n1 2\n2 3", {}, {"1 2": 1, "2 3": 1}),
        ("3 2\n1 2 4\n2 3 5", {}, {"1 2": 4, "2 3": 5}),
        ("3 3 2\n1 2 4\n2 3 5", {}, {"1 2": 4, "2 3": 5}),
        ("3 2\n1 2\n1 3", {}, {"1 2": 1, "1 3": 1, "2 3": 1}),
        ("# Nodes: 3\n# FromNodeId\tToNodeId\n1\t2", {}, {"1 2": 1}),
        ("n1,n2\nn3,n4", {}, {"n1 n2": 1, "n3 n4": 1}),
        ("u,v\nv,w", {}, {"u v": 1, "v w": 1}),
        ("u,v\n1,2", {}, {"1 2": 1}),
        ("Ann Lee,Bo Wu\nBo Wu,Cy", {}, {"Ann Lee Bo Wu": 1, "Bo Wu Cy": 1}),
        ("source,target\n#a,#b\n# remark\n#b,c", {}, {"#a #b": 1, "#b c": 1}),
        ("source,target\n1,2\n#2,3", {}, {"1 2": 1}),
        ('source,target\n" a","b,""c""\nd"', {}, {' a b,"c"\nd': 1}),
        ("source,target\nZoë,a\nZoe\u0308,b", {}, {"Zoë a": 1, "Zoë b": 1}),
        ("source,target,duration\na,b,-1", {}, {"a b": 1}),
        ("source,target,duration\na,b,3", {"weight": "Duration"}, {"a b": 3}),
        ("source,target,weight\na,b,oops", {"weight": False}, {"a b": 1}),
        ("source,target,weight\na,b,1\na,b,2\nb,a,2", {}, {"a b": 3}),
        ("source,target,weight\na,b,1\na,b,2\nb,a,2", {"mirrored": "sum"}, {"a b": 5}),
        ("source,target,weight\na,b,0.30000000000000004", {}, {"a b": 0.1 + 0.2}),
        ("source,target,layer\n1,2,01\n1,2,1\n1,2,True", {}, {"01: 1 2": 1, "1: 1 2": 1, "True: 1 2": 1}),
        ("1,2,7\n2,3,8", {"weight": 2}, {"1 2": 7, "2 3": 8}),
        ("1,2,7\n2,3,8", {"layer": 0}, {"1: 2 7": 1, "2: 3 8": 1}),
        ("1,2,7\n2,3,8", {"source": 2, "target": 0}, {"1 7": 1, "2 8": 1}),
        ("source;target;weight\na;b;1,234", {"decimal": ","}, {"a b": 1.234}),
        ("source;target;weight\na;b;1,234", {"decimal": "."}, {"a b": 1234}),
        ("from,to\nto,be", {"header": False}, {"from to": 1, "be to": 1}),
        ("a:b", {"delimiter": ":"}, {"a b": 1}),
        ("Иван,Анна".encode("cp1251"), {"encoding": "cp1251"}, {"Анна Иван": 1}),
    ],
)
def test_columns_and_options(content, options, expected, read, ties):
    assert ties(read(content, **options)) == expected


@pytest.mark.parametrize("odd", ["007", "+7", "-0", "-7", "7.0", "7e0", "True", "NA", str(2**60 + 1), str(2**64 + 1)])
def test_an_odd_id_among_many_integers_survives(odd, read, monkeypatch):
    monkeypatch.setattr(bulk, "_NUMBER_BLOCK_BYTES", 2**16)
    monkeypatch.setattr(bulk, "_TEXT_BLOCK_BYTES", 2**16)
    network = read("source,target\n" + "0,7\n" * 5000 + f"7,{odd}\n")
    assert set(network.nodes) == {"0", "7", odd}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("source,target\na,b\nc\n", "line 3: expected 2 fields, but 'c' has 1"),
        ("source,target,weight\na,b,1\n\nb,c,1,5\n", "line 4: expected 3 fields"),
        ("source,target,remark\na,b,x\nb,c\n", "line 3: expected 3 fields"),
        ("1 2 0.5\n2 3\n3 4 1\n", "line 2: expected 3 fields"),
        ("source,target,weight\na,b,1\nb,c,-2\n", "line 3: the weight '-2(.0)?' is negative"),
        ("source,target,weight\na,b,nan\n", "line 2: the weight 'nan' is not a finite number"),
        ("source,target,weight\na,b,1\nb,c,\n", "line 3: the weight is missing"),
        ("source,target,weight\na,b,1\nTotal,,1\n", "line 3: the target is empty"),
        ("source;target;weight\na;b;1,234\n", "line 2: .*decimals or thousands.*decimal="),
        ('source,target\na,b\n"c,d\n', "line 3: a quote is never closed"),
        ('source,target\na,b\n"c"d,e\n', "line 3: text follows a closing quote"),
        ("source,target\na,b\n#a,c\n", "line 3: .*could be a comment or a row"),
        ("#N/A 2\n1 2\n", "line 1: .*spreadsheet's error"),
        ("1,2,7\n2,3,8\n", "line 1: .*choose weight=2, layer=2 or time=2"),
        ("a,likes,b\nb,likes,c\n", "line 1: .*no header"),
        ("giver,taker\nAnn,Bob\nBob,Cy\n", "line 1: .*header=True or False"),
        ("go,on\nfrom,to\nto,be\n", "line 2: .*header=True or False"),
        ("p,q,r\n1,2,3\n", "line 1: .*source= and target="),
        ("source,from,target\na,b,c\n", "line 1: the source could be 'source' or 'from'"),
        ("3 5\n1 2 1\n2 3 1\n", "line 1: .*count of the 2 rows below"),
        ("source,target\n", "no rows"),
        ("", "empty"),
        (b"a,b\n" + "Иван,Анна".encode("cp1251"), "line 2: .*encoding="),
        (b"PK\x03\x04", "Excel workbook"),
        (gzip.compress(b"a b\n" * 99, mtime=0)[:-9], "ended before"),
    ],
)
def test_ambiguous_or_broken_tables_are_refused(content, message, read):
    with pytest.raises(pc.CommunityError, match=f"network.txt.*{message}"):
        read(content)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"weight": "wieght"}, "did you mean 'weight'"),
        ({"weight": 3}, "3 columns are numbered from 0"),
        ({"weight": True}, "name or position"),
        ({"source": 0, "target": 0}, "given twice"),
        ({"format": "mxp"}, "unknown format"),
        ({"directed": "yes"}, "unknown layer 'yes'"),
        ({"window": 5}, "window needs times"),
        ({"encoding": "zip"}, "unknown encoding"),
    ],
)
def test_bad_options(options, message, read):
    with pytest.raises(pc.CommunityError, match=message):
        read(PLAIN, **options)


def test_the_order_of_rows_changes_nothing(read):
    rng = random.Random(1)
    rows = [f"{rng.randrange(12)},{rng.randrange(12)},{rng.choice('xyz')},{rng.random()}\n" for _ in range(60)]
    prints = {read("from,to,layer,weight\n" + "".join(rng.sample(rows, 60))).fingerprint() for _ in range(3)}
    assert len(prints) == 1


def test_small_files_need_no_heavy_library(samples):
    code = "import sys, pymoo_community as pc; [pc.read(each) for each in sys.argv[1:]]; print(*sys.modules)"
    files = [samples / name for name in ("trio.mpx", "trio_multiplex.edges", "trio.csv", "calls.csv")]
    loaded = subprocess.run([sys.executable, "-c", code, *files], capture_output=True, text=True, check=True).stdout
    assert {"pandas", "igraph", "scipy", "numba"}.isdisjoint(loaded.split())


def test_a_last_column_without_a_name(read, ties):
    assert ties(read("weight;target;source;\n2,5;b;a;0\n1;c;b;1\n")) == {"a b": 2.5, "b c": 1}


def test_rare_characters_mean_the_same_to_both_readers(read):
    assert read("source,target\n\ufeffa,b\n").nodes == ("b", "\ufeffa")
    with pytest.raises(pc.CommunityError, match="line 3: expected 2 fields"):
        read("source target\na b\nb c\x0bd\n")
