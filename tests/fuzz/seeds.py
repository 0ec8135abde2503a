"""Writes the fuzzers' first inputs and dictionaries, from the recorded cases: seeds.py FOLDER"""
import hashlib
import re
import struct
import sys
from pathlib import Path
from typing import Iterable

from support import ROOT, cases, lsp

CASES = ROOT / "tests/cases"
SYNTAX = r"""let in where do case of if then else data type newtype deriving import qualified as
instance class infixl infixr infix default module :: -> <- => .. {- -} -- :{ :} :t :i :doc :set :draw
Int Integer Double Rational Pattern ControlPattern String Maybe IO Num Ord Show Functor Monad forall
1e999 0x 0o 0b \& \^ \NUL 9223372036854775807 “ ” − λ""".split()
NOTATION = r""".. 'maj 'min7 'i 'o 'd1 '5 ^x (3,8) (3,8,1) {a,b}%3 @0 !0 *0 /0 %0 ?0.5 1e999 1e-999
9223372036854775807 -9223372036854775808 4294967296 cs5 red #ff0000 0.5 1%3 3h""".split()


def osc_text(text: str) -> bytes:
    return text.encode() + bytes(4 - len(text.encode()) % 4)


def osc_message(path: str, types: str = "", *values: object) -> bytes:
    fields = [osc_text(str(v)) if t == "s" else struct.pack(">" + t, v) for t, v in zip(types, values)]
    return osc_text(path) + osc_text("," + types) + b"".join(fields)


def packets() -> list[bytes]:
    messages = [osc_message("/" + path) for path in "hush muteAll unmuteAll unsoloAll resetCycles".split()]
    for path in "mute unmute solo unsolo silence".split():
        messages += [osc_message("/" + path, "i", 1), osc_message("/" + path, "s", "x")]
    messages += [osc_message("/" + path, "f", 2) for path in "setcps setbpm setCycle".split()]
    messages.append(osc_message("/nudgeAll", "d", 0.1))
    for name in "snftipb":
        messages += [osc_message("/ctrl", "s" + t, name, v) for t, v in zip("ifs", (3, 0.5, "[1 2]*2"))]
    bundle = osc_text("#bundle") + bytes(8) + b"".join(struct.pack(">i", len(m)) + m for m in messages[::7])
    return [*messages, bundle, b"\n--\n".join(messages[::5])]


def midi_file(division: int, *tracks: bytes) -> bytes:
    ended = [track + b"\0\xff\x2f\0" for track in tracks]
    head = b"MThd" + struct.pack(">IHHH", 6, len(tracks) > 1, len(tracks), division)
    return head + b"".join(b"MTrk" + struct.pack(">I", len(track)) + track for track in ended)


def midi_files() -> list[bytes]:
    others = b"\0\xff\x51\3\7\xa1\x20\0\xf0\2\1\xf7\0\xc0\5\x81\0\xb0\x40\x7f\0\xff\3\1a"
    figures = [b"\0\x90\x3c\0" + b"".join(bytes([8, key, 90, 40, key, 0]) for key in keys * 6)
               for keys in ([60, 64, 67], [48, 55, 60, 55, 63], [36, 38])]
    return [midi_file(division, *tracks) for division in (96, 0xE728) for figure in figures
            for tracks in ([figure], [others, figure])]


def lsp_streams() -> list[bytes]:
    at, document = {"line": 0, "character": 9}, {"uri": "file:///a%20b", "version": 1}
    span = {"start": at, "end": {"line": 1, "character": 0}}
    start = [{"id": 1, "method": "initialize", "params": {"initializationOptions": {"boot": ["a"]}}},
             {"method": "textDocument/didOpen", "params": {"textDocument": {**document, "text": 'd1 $ s "b" # gian'}}}]
    given = {"textDocument": document, "position": at, "range": span, "contentChanges": [{"range": span, "text": "é\r"}]}
    last = [{"method": f"textDocument/did{event}", "params": given} for event in ("Change", "Save", "Close")]
    last += [{"id": 2, "method": f"textDocument/{name}", "params": given}
             for name in "completion hover signatureHelp definition codeAction documentSymbol".split()]
    return [b"".join(map(lsp.framed, [*start, each, {"id": 3, "method": "shutdown"}])) for each in last]


def write(folder: Path, seeds: Iterable[bytes], words: Iterable[str]) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for seed in seeds:
        (folder / hashlib.sha1(seed).hexdigest()).write_bytes(seed)
    lines = ('"' + "".join(f"\\x{byte:02x}" for byte in word.encode()) + '"\n' for word in words)
    folder.with_suffix(".dict").write_text("".join(lines))


def main(out: Path) -> None:
    code = [case.code for path in sorted(CASES.glob("*.cases")) for case in cases.read(path)]
    code += (CASES / "mistakes.txt").read_text("utf-8").split("---\n")
    code += [path.read_text("utf-8") for path in sorted(CASES.glob("boot/*.hs"))]
    scripts = [text.encode() for text in code]
    encoded = [("-- café\r\n" + code[0]).encode(name) for name in ("utf-16", "utf-16-be", "utf-8-sig", "cp1252")]
    strings = {string.encode() for text in code for string in re.findall(r'"([^"\n]+)"', text)}
    names = re.findall(r"^\(?(\S+?)\)? ::", (CASES / "vocabulary.txt").read_text("utf-8"), re.M)
    write(out / "language", scripts + encoded, SYNTAX)
    write(out / "notation", strings, NOTATION)
    write(out / "checker", scripts, SYNTAX + names)
    write(out / "evaluator", scripts, NOTATION + names)
    write(out / "drawing", [hashlib.sha512(bytes([n])).digest() for n in range(200)], ["\0"])
    write(out / "control", packets(), ["#bundle\0", "\n--\n", *NOTATION])
    write(out / "lsp", lsp_streams() + scripts[::50], ["Content-Length: ", "\r\n\r\n", *SYNTAX])
    write(out / "midi", midi_files(), ["MThd", "MTrk"])


if __name__ == "__main__":
    main(Path(sys.argv[1]))
