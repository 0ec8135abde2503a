"""Error messages, word for word: those of errors.cases, and the mistakes in tests/cases/mistakes.txt.

tests/cases/messages.txt holds what is expected. Run this with UPDATE=1 to rewrite it, and read the
difference as a newcomer would.
"""
import os
import re
import unittest

import support
from support import cases

FOLDER = support.ROOT / "tests/cases"
GOLDEN = FOLDER / "messages.txt"


def snippets():
    yield from (case.code for case in cases.read(FOLDER / "errors.cases"))
    yield from (text.rstrip("\n") + "\n" for text in (FOLDER / "mistakes.txt").read_text().split("\n---\n"))


def message_for(code):
    """What `check` says; or, for a mistake that shows only when the code runs, what `query` says."""
    checked = support.tidalc("check", "-", stdin=code)
    if checked.returncode:
        return checked.stderr
    queried = support.tidalc("query", "--count", "-", stdin=code)
    return queried.stderr if queried.returncode else checked.stderr


class Messages(unittest.TestCase):
    maxDiff = None

    def test_messages_are_as_recorded(self):
        messages = [message_for(code) for code in snippets()]
        for message in messages:
            self.assertRegex(message, r"^<input>:\d+:\d+: (error|warning|note): .*\n.* \| .*\n +\| +\^")
            self.assertFalse(re.search(r"[Nn]o instance|\b[a-z]\d{3,}\b", message), message)
        if os.environ.get("UPDATE"):
            GOLDEN.write_text("\n".join(messages))
        self.assertEqual("\n".join(messages), GOLDEN.read_text())


support.main()
