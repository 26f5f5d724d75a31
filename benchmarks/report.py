"""Markdown tables for the benchmarks' output."""

import math
from numbers import Integral, Real


def markdown_table(header, rows, digits=4):
    """A table with one line per row. Floats get `digits` decimals, and None or NaN an empty cell."""
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(_cell(value, digits) for value in line) + " |" for line in lines) + "\n"


def _cell(value, digits):
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return ""
    if isinstance(value, Real) and not isinstance(value, Integral):
        return f"{value:.{digits}f}"
    return " ".join(str(value).replace("|", r"\|").split())
