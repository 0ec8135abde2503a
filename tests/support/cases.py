"""Recorded cases: reading tests/cases/*.cases, and holding tidalc's answers against them.

    ## every.1 cycles 0 3        name, and the span of cycles queried
    every 2 rev $ s "a b"        a script
    => events                    events, prints or error
    0 1/2 {"s":"b"}              start and end of each onset's whole, and its value
"""
import json
import math
import re
from dataclasses import dataclass
from fractions import Fraction

import support
from support import onsets


@dataclass
class Case:
    name: str
    cycles: list
    options: list
    code: str
    kind: str
    expected: list


def read(path):
    for chunk in re.split(r"^## ", path.read_text(encoding="utf-8"), flags=re.M)[1:]:
        title, body = chunk.split("\n", 1)
        code, kind, expected = re.split(r"^=> (\w+)\n", body, maxsplit=1, flags=re.M)
        name, *rest = title.split()
        yield Case(name, rest[1:3] or ["0", "1"], rest[3:], code, kind, expected.rstrip("\n").splitlines())


def same(a, b):
    if isinstance(a, bool) or isinstance(b, bool):
        return a is b
    if isinstance(a, (int, float)) and isinstance(b, (int, float)):
        return math.isclose(a, b, rel_tol=1e-9, abs_tol=1e-9)
    if isinstance(a, dict) and isinstance(b, dict):
        return a.keys() == b.keys() and all(same(a[key], b[key]) for key in a)
    if isinstance(a, list) and isinstance(b, list):
        return len(a) == len(b) and all(map(same, a, b))
    return a == b


def match_events(case, events):
    unmatched = {}
    for event in events:
        unmatched.setdefault(tuple(map(Fraction, event["whole"])), []).append(event["value"])
    for line in case.expected:
        begin, end, value = line.split(" ", 2)
        candidates = unmatched.get((Fraction(begin), Fraction(end)), [])
        matches = [index for index, candidate in enumerate(candidates) if same(json.loads(value), candidate)]
        assert matches, f"missing: {line}; there is {candidates}"
        del candidates[matches[0]]
    assert not any(unmatched.values()), f"extra: {[item for item in unmatched.items() if item[1]][:3]}"


def check(case):
    if case.kind == "events":
        span = ["--from", case.cycles[0], "--to", case.cycles[1], *case.options]
        match_events(case, onsets.asked_both_ways(case.code, *span))
    elif case.kind == "prints":
        printed = support.output_of("eval", *case.options, "-", stdin=case.code).rstrip("\n").splitlines()
        assert printed == case.expected, "printed:\n" + "\n".join(printed)
    else:
        done = support.tidalc("query", "-", stdin=case.code)
        assert done.returncode == 1 and re.search(r":\d+:\d+: error: ", done.stderr), done
