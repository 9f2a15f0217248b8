"""Telling whether a function of Sage is one that the tests have seen.

A replacement repeats what Sage's function promises, down to the order of its results. So it is
used only if the function's code is known, apart from comments, documentation, imports and layout.
"""

from __future__ import annotations

import re
from functools import cache
from hashlib import sha256
from pathlib import Path
from types import FunctionType
from typing import Any

import sage

_DOCSTRING = re.compile(r'r?""".*?"""', re.DOTALL)
_NO_CODE = re.compile(r"#.*|^\s*(from \S+ )?import (\([^)]*\)|.*)", re.MULTILINE)


def _code_lines(path: str) -> list[str]:
    for folder in sage.__path__:
        if (file := Path(folder, path)).is_file():
            text = _NO_CODE.sub("", _DOCSTRING.sub("", file.read_text(encoding="utf-8")))
            return [line.rstrip() for line in text.splitlines() if line.strip()]
    raise FileNotFoundError(path)


def _function(lines: list[str], name: str) -> list[str]:
    """The lines of every function of this name."""
    found, indentation, start = [], None, re.compile(rf"\s*(cp)?def {name}\(")
    for line in lines:
        depth = len(line) - len(line.lstrip())
        if indentation is not None and depth <= indentation:
            indentation = None
        if indentation is None and name in line and start.match(line):
            indentation = depth
        if indentation is not None:
            found.append(f"{depth} {''.join(line.split())}")
    return found


@cache
def digests(places: tuple[str, ...]) -> dict[str, str]:
    """A digest for each "file:function", or with ":word" after it for its lines with that word.

    It is empty for a function that Sage lacks, and missing where the source is not installed.
    """
    lines_of, found = cache(_code_lines), {}
    for place in places:
        path, name, *words = place.split(":")
        try:
            lines = _function(lines_of(path), name)
        except OSError:
            continue
        text = "\n".join(line for line in lines if all(word in line for word in words))
        found[place] = text and sha256(text.encode()).hexdigest()[:8]
    return found


def is_sages_own(function: Any, name: str) -> bool:
    """Whether no other package has put something else under this name."""
    if isinstance(function, FunctionType):
        module = function.__globals__.get("__name__", "")
        return module.startswith("sage.") and function.__name__ == name
    kinds = "method_descriptor", "cython_function_or_method"
    return type(function).__name__ in kinds and function.__name__ == name
