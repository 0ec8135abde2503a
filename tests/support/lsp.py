"""A small client of `tidalc lsp`, for tests and the benchmark."""
import json
import subprocess

import support

URI = "file:///nowhere/song.tidal"
CURSOR = "‸"


def framed(message):
    body = message if isinstance(message, bytes) else json.dumps({"jsonrpc": "2.0", **message}).encode()
    return b"Content-Length: %d\r\n\r\n%s" % (len(body), body)


def position(before):
    """The position just after this start of a text."""
    lines = before.split("\n")
    return {"line": len(lines) - 1, "character": len(lines[-1].encode("utf-16-le")) // 2}


def offset(text, at):
    lines = text.split("\n")
    start = lines[at["line"]].encode("utf-16-le")[:2 * at["character"]].decode("utf-16-le")
    return sum(len(line) + 1 for line in lines[:at["line"]]) + len(start)


def text_in(text, span):
    return text[offset(text, span["start"]):offset(text, span["end"])]


def edited(text, edit):
    return text[:offset(text, edit["range"]["start"])] + edit["newText"] + text[offset(text, edit["range"]["end"]):]


class Client:
    def __init__(self, *options, program=support.TIDALC, **more):
        self.process = subprocess.Popen([program, "lsp", *map(str, options)], stdin=subprocess.PIPE,
                                        stdout=subprocess.PIPE, **more)
        self.notifications = []
        self.serial = 0

    def close(self):
        self.process.stdin.close()
        self.process.stdout.close()
        return self.process.wait(timeout=60)

    def write(self, data):
        self.process.stdin.write(data)
        self.process.stdin.flush()

    def read(self):
        header = self.process.stdout.readline()
        assert header.startswith(b"Content-Length: ") and self.process.stdout.readline() == b"\r\n", header
        return json.loads(self.process.stdout.read(int(header.split()[1])))

    def reply(self):
        while "id" not in (message := self.read()):
            self.notifications.append(message)
        return message

    def notify(self, method, **parameters):
        self.write(framed({"method": method, "params": parameters}))

    def call(self, method, **parameters):
        self.serial += 1
        self.write(framed({"id": self.serial, "method": method, "params": parameters}))
        message = self.reply()
        assert message["id"] == self.serial, message
        return message

    def start(self, **parameters):
        self.call("initialize", **{"capabilities": {}, **parameters})
        self.notify("initialized")
        return self

    def diagnostics(self, uri=URI):
        while (message := self.read()).get("params", {}).get("uri") != uri:
            self.notifications.append(message)
        return message["params"]["diagnostics"]

    def open(self, text, uri=URI):
        self.notify("textDocument/didOpen", textDocument={"uri": uri, "version": 0, "text": text})
        return self.diagnostics(uri)

    def change(self, *changes, uri=URI):
        self.serial += 1
        self.notify("textDocument/didChange", textDocument={"uri": uri, "version": self.serial},
                    contentChanges=changes)
        return self.diagnostics(uri)

    def ask(self, method, text, uri=URI):
        """Opens a text, and asks about the place of the cursor in it."""
        self.open(text.replace(CURSOR, ""), uri)
        at = position(text.split(CURSOR)[0])
        return self.call("textDocument/" + method, textDocument={"uri": uri}, position=at,
                         range={"start": at, "end": at})["result"]
