"""Playing asks only for onsets, which takes short cuts through the nodes, and so does plain `query`.
`query --json` asks for everything. The two must agree."""
import json

import support


def asked_both_ways(code, *options):
    """What `query --json` gives, once its times, values and order are seen to be those that play."""
    everything = support.events(code, *options)
    lines = support.output_of("query", *options, "-", stdin=code).split("\n")[:-1]
    played = [(whole, slot, json.loads(value)) for whole, slot, value in (line.split(None, 2) for line in lines)]
    expected = [("..".join(event["whole"]), event["slot"] or "-", event["value"]) for event in everything]
    assert len(played) == len(expected), f"{len(played)} onsets would play, not {len(expected)}"
    for one, other in zip(played, expected):
        assert one == other, f"{one} would play, not {other}"
    return everything
