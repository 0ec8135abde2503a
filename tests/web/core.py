"""The WebAssembly build gives every recorded case's answer, and the native engine's sound."""
import array
import base64
import json
import re
import subprocess
import tempfile
import unittest
import wave
from pathlib import Path

import support
from support import cases

NODE = subprocess.Popen(["node", Path(__file__).with_name("command.mjs")], stdin=subprocess.PIPE,
                        stdout=subprocess.PIPE, encoding="utf-8")


def call(*request):
    print(json.dumps(request), file=NODE.stdin, flush=True)
    return json.loads(NODE.stdout.readline())


def result_of(*request):
    answer = call(*request)
    assert "result" in answer, answer["error"]
    return answer["result"]


def check(case):
    options = {name.lstrip("-"): value for name, value in zip(case.options[::2], case.options[1::2])}
    assert options.keys() <= {"signals"}, options
    if case.kind == "events":
        events = result_of("query", case.code, *case.cycles, options)
        cases.match_events(case, events)
        assert result_of("count", case.code, *case.cycles, options) == len(events)
    elif case.kind == "prints":
        printed = result_of("evaluate", case.code, options).rstrip("\n").splitlines()
        assert printed == case.expected, "printed:\n" + "\n".join(printed)
    else:
        answer = call("query", case.code)
        assert re.search(r":\d+:\d+: error: ", answer.get("error", "")), answer


class Cases(unittest.TestCase):
    pass


for path in sorted((support.ROOT / "tests/cases").glob("*.cases")):
    for number, case in enumerate(cases.read(path)):
        setattr(Cases, f"test_{path.stem}_{number}_{case.name}", lambda _, case=case: check(case))


def native_sound(code, cycles):
    with tempfile.TemporaryDirectory() as home:
        path = Path(home, "native.wav")
        # With no home folder, it finds no installed samples.
        support.output_of("render", "-", "-o", path, "--cycles", cycles, stdin=code, env={"HOME": home})
        with wave.open(str(path)) as file:
            width, data = file.getsampwidth(), file.readframes(file.getnframes())
    return [int.from_bytes(data[at:at + width], "little", signed=True) / 2 ** (8 * width - 1)
            for at in range(0, len(data), width)]


class Sound(unittest.TestCase):
    def check_piece(self, name):
        code = (support.ROOT / f"samples/{name}.tidalc").read_text(encoding="utf-8")
        native = native_sound(code, 2)
        made = array.array("f", base64.b64decode(result_of("render", code, 2)))
        self.assertGreater(max(native), 0.05)
        self.assertEqual(len(made), len(native))
        self.assertLess(max(abs(one - other) for one, other in zip(made, native)), 1e-4)


for piece in ("hello", "acid", "breaks", "dub", "arpeggios"):
    setattr(Sound, f"test_{piece}", lambda self, piece=piece: self.check_piece(piece))

with NODE:
    support.main()
