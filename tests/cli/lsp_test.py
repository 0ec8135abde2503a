"""`tidalc lsp`, and through it the services of lang/service."""
import subprocess
import tempfile
import unittest
from pathlib import Path

import support
from support import lsp
from support.features import needs
from support.terminal import Terminal


@needs("JANSSON")
class Served(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory(prefix="größe ")
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name).resolve()
        self.uri = (self.folder / "song.tidal").as_uri()
        self.client = self.start()

    def connect(self, *options):
        client = lsp.Client(*options, stderr=subprocess.DEVNULL)
        self.addCleanup(client.close)
        return client

    def start(self, *options, **parameters):
        return self.connect(*options).start(**parameters)

    def file(self, name, text):
        (self.folder / name).write_text(text, "utf-8")
        return self.folder / name

    def marked(self, text, client=None):
        """The pieces of a text that get a diagnostic."""
        return [lsp.text_in(text, each["range"]) for each in (client or self.client).open(text, self.uri)]


class Diagnostics(Served):
    def test_every_broken_block_is_marked_and_a_refused_name_causes_no_more_errors(self):
        text = 'let a = evry 2\n\nd1 $ a $ s "bd"\n\nd2 $ n "0 1 zz"\n\nd3 $ s "bd" # gian 1\n'
        self.assertEqual(self.marked(text), ["evry", "zz", "gian"])
        self.assertIn("hint: did you mean `every`?", self.client.open(text)[0]["message"])

    def test_a_warning_has_its_own_severity(self):
        self.assertEqual([each["severity"] for each in self.client.open('d1 $ s "bd" # gain 8\n\noops\n')], [2, 1])

    def test_unknown_chords_scales_and_modes_are_marked_inside_the_quotes(self):
        text = ('let c = "e\'minn7"\n\nd1 $ n (arp "<up&down dwon>" "c\'<maj majj> a\'min\'ii") # s "arpy"\n\n'
                + 'd2 $ n (scale "major*2 dorain" "0 1") # s "arpy"\n\nputStrLn "c\'est"\n')
        self.assertEqual(sorted(self.marked(text)), ["dorain", "dwon", "majj", "minn7"])
        self.assertIn("did you mean `min7`?", self.client.open(text)[0]["message"])

    def test_a_slot_may_be_set_again_in_a_tidal_file(self):
        text = 'd1 $ s "bd"\n\nd1 $ s "sn"\n'
        self.assertEqual([len(self.client.open(text, uri)) for uri in (lsp.URI, lsp.URI + "c")], [0, 1])

    def test_positions_count_utf16_units_of_the_editors_own_text(self):
        for start in ('{- 🥁 é -} ', '\ufeff{-\u200b\u00a0−\u200b-} ', '– a pasted comment\n{- ’ -}', "-- a\r\n\r\n"):
            with self.subTest(start):
                self.assertEqual(self.marked(start + 'd1 $ s "bd"\u00a0# gian 1\r\n\r\noops'), ["gian", "oops"])

    def test_changes_apply_in_order(self):
        self.client.open('-- 🥁🥁\nd1 $ s "bd"')
        at = lsp.position('-- 🥁')
        past_the_end = {"line": 2, "character": 999}
        found = self.client.change({"range": {"start": at, "end": at}, "text": "\noops -- "},
                                   {"range": {"start": past_the_end, "end": past_the_end}, "text": "\n\nagain"})
        text = '-- 🥁\noops -- 🥁\nd1 $ s "bd"\n\nagain'
        self.assertEqual([lsp.text_in(text, each["range"]) for each in found], ["oops", "again"])
        self.assertEqual(self.client.change({"text": "hush"}), [])

    def test_closing_clears_them(self):
        self.client.open("oops")
        self.client.notify("textDocument/didClose", textDocument={"uri": lsp.URI})
        self.assertEqual(self.client.diagnostics(), [])

    def test_a_mistake_in_another_file_is_shown_at_its_script_line_until_that_file_is_saved(self):
        kit = self.file("kit.tidal", "let a = 1\n\nlet b = oops\n")
        text = "hush\n\n:script kit.tidal\n\n:script missing.tidal\n"
        self.assertEqual(self.marked(text), [":script kit.tidal", ":script missing.tidal"])
        related = self.client.open(text, self.uri)[0]["relatedInformation"][0]["location"]
        self.assertEqual((related["uri"], lsp.text_in(kit.read_text(), related["range"])), (kit.as_uri(), "oops"))
        kit.write_text("let b = 2\n")
        self.client.notify("textDocument/didSave", textDocument={"uri": kit.as_uri()})
        self.assertEqual(len(self.client.diagnostics(self.uri)), 1)

    def test_a_hint_that_offers_code_is_a_quick_fix(self):
        for text, fixed in (('d1 $ ev‸ry 2 rev $ s "bd"', 'd1 $ every 2 rev $ s "bd"'),
                            ('‸d1 $ s "bd" # speed -1', 'd1 $ s "bd" # speed (-1)'),
                            ('{-\u200b🥁-} d1 $ sometimes fast 2 $ s "bd"‸', '{-\u200b🥁-} d1 $ sometimes (fast 2) $ s "bd"')):
            with self.subTest(text):
                (action,) = self.client.ask("codeAction", text)
                (edit,) = action["edit"]["changes"][lsp.URI]
                self.assertEqual(lsp.edited(text.replace(lsp.CURSOR, ""), edit), fixed)
        self.assertEqual(self.client.ask("codeAction", 'hush‸\n\nd1 $ evry 2 rev $ s "bd"'), [])

    def test_nothing_is_run(self):
        actions = 'putStrLn "ran"\n\nx <- print (length [1 ..])\n\n:draw pure (length [1 ..])\n\n:set out nowhere\n'
        client = lsp.Client("--boot", self.file("boot.hs", actions), stderr=subprocess.PIPE).start()
        self.assertEqual(client.open(actions + "\n:quit\n\noops")[0]["range"]["start"]["line"], 10)
        client.close()
        with client.process.stderr as errors:
            self.assertEqual(errors.read(), b"")

    def test_texts_past_the_limits_get_an_answer(self):
        doubling = "let f0 x = (x, x)\n" + "".join(f"    f{n + 1} x = f{n} (f{n} x)\n" for n in range(40))
        for text in (doubling, "(" * 100000, "\0", "-- " + "x" * (5 << 20)):
            with self.subTest(text[:20]):
                self.assertEqual(len(self.client.open(text)), 1)
        self.assertEqual(self.client.ask("hover", "let f0 x = x\n\nf‸0")["contents"]["value"], "f0 :: a -> a\n")


class Boot(Served):
    def test_its_definitions_are_known_in_each_of_three_ways(self):
        boot = self.file("mine.hs", 'let kick = s "bd"\n')
        self.file("BootTidal.hs", 'let snare = s "sn"\n')
        root = self.folder.as_uri()
        for client, unknown in ((self.start("--boot", boot, rootUri=root), "snare"),
                                (self.start(rootUri=root, initializationOptions={"boot": "mine.hs"}), "snare"),
                                (self.start(initializationOptions={"boot": [str(boot)]}), "snare"),
                                (self.start(rootUri=root), "kick")):
            self.assertEqual(self.marked("d1 kick\n\nd2 snare", client), [unknown])

    def test_it_is_read_again_when_it_changes(self):
        client = self.start("--boot", self.folder / "late.hs")
        self.assertEqual(self.marked("d1 kick", client), ["kick"])
        self.assertIn("cannot read the boot file", client.notifications[0]["params"]["message"])
        self.file("late.hs", 'let kick = s "bd"\n')
        self.assertEqual(self.marked("d1 kick", client), [])

    def test_real_boot_files_leave_the_slots_usable(self):
        paths = sorted((support.ROOT / "tests/cases/boot").glob("*.hs"))
        self.assertTrue(paths)
        for path in paths:
            with self.subTest(path.name):
                self.assertEqual(self.marked('d1 $ s "bd"\n\nhush', self.start("--boot", path)), [])


class Completion(Served):
    def offered(self, text):
        items = self.client.ask("completion", text, self.uri)["items"]
        return [item["label"] for item in sorted(items, key=lambda item: item["sortText"])]

    def test_the_wanted_type_decides_the_order(self):
        for text, first in (('d1 $ ev‸', "every"), ('d1 $ every 3 r‸ $ s "bd"', "rev"), ('d1 $ s "bd" # ga‸', "gain"),
                            ('d1 $ s "bd" # pan si‸', "sine"), ('d1 $ ju‸', "jux"), ("hu‸", "hush"),
                            ('d1 $ jux hu‸', "hurry"), ('d1 $ s "a"\nd2 $ stack [\n  jux (pal‸', "palindrome")):
            with self.subTest(text):
                self.assertEqual(self.offered(text)[0], first)
        after_hash = self.offered('d1 $ s "bd"\n  # ‸')
        self.assertLess(after_hash.index("gain"), 10)
        self.assertNotIn("every", after_hash)

    def test_the_users_names_are_those_in_scope(self):
        text = 'let zzNumber = 1 :: Int\n\nlet zzBad = oops\n\nlet f zzPat = fast 2 zz‸\n\nlet zzLater = 1\n'
        self.assertEqual(self.offered(text), ["zzPat", "zzBad", "zzNumber"])

    def test_inside_quotes_the_function_decides(self):
        (self.folder / "samples/zither").mkdir(parents=True)
        self.file("samples/zither/0.wav", "")
        for text, offered in (('d1 $ s "bd zit‸', ["zither"]), ('d1 $ sound (fast 2 "[cowb‸]") # n 1', ["cowbell"]),
                              ('d1 $ n (scale "mixo‸', ["mixolydian"]), ('d1 $ n "c\'sevenSus‸"', ["sevenSus2", "sevenSus4"]),
                              ('d1 $ arp "<up up&‸>" $ n "c"', ["up&down"]), ('d1 $ s (fast "‸" "bd")', []),
                              ('d1 $ n (scale "major" "‸")', []), ('d1 $ s "bd:‸"', [])):
            with self.subTest(text):
                self.assertEqual(self.offered(text), offered)

    def test_types_qualified_names_commands_and_files(self):
        self.file("kit.tidal", "")
        for text, offered in (("x :: Contro‸", "ControlPattern"), ("Map.looku‸", "Map.lookup"), (":scr‸", "script"),
                              (":t palind‸", "palindrome"), (":script ki‸", "kit.tidal")):
            with self.subTest(text):
                self.assertIn(offered, self.offered(text)[:3])

    def test_nothing_in_a_comment_or_a_number(self):
        for text in ("hush -- ev‸", "{- a\n ev‸ -}", "d1 $ fast 2‸"):
            self.assertEqual(self.offered(text), [])

    def test_an_item_replaces_the_word_and_has_its_documentation(self):
        item = self.client.ask("completion", "{-🥁-} d1 $ palind‸ x")["items"][0]
        self.assertEqual(lsp.edited("{-🥁-} d1 $ palind x", item["textEdit"]), "{-🥁-} d1 $ palindrome x")
        self.assertEqual(item["detail"], "Pattern a -> Pattern a")
        self.assertIn("backwards", item["documentation"]["value"])


@needs("LIBEDIT")
class Prompt(unittest.TestCase):
    def test_tab_completes_a_sound_in_a_folder(self):
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "samples/zither").mkdir(parents=True)
            Path(folder, "samples/zither/0.wav").touch()
            terminal = Terminal("env", "-C", folder, support.TIDALC, "--control=off")
            self.addCleanup(terminal.close)
            terminal.wait("tidal> ")
            terminal.send('d1 $ s "zit')
            terminal.wait("zit")
            terminal.send("\t")
            terminal.wait("her")


class Questions(Served):
    def hover(self, text):
        found = self.client.ask("hover", text)
        return found and found["contents"]["value"]

    def test_hover_on_a_library_name_says_what_doc_says(self):
        said = [line.strip().removeprefix("> ") for line in support.output_of("doc", "every").splitlines()]
        self.assertEqual([line for line in self.hover("d1 $ ev‸ery 3 (").splitlines() if line], said)

    def test_hover_on_the_users_names(self):
        for text, said in (("let tw‸ice p = fast 2 p", "twice :: Pattern a -> Pattern a"),
                           ("let twice p = fast 2 ‸p", "p :: Pattern a"),
                           ('let rev = s "bd"\n\nd1 $ rev‸ # oops\n\nlet rev = 1', "rev :: ControlPattern"),
                           ("data T = A | B\n\nf :: ‸T -> T\nf x = x", "data T = A | B")):
            with self.subTest(text):
                self.assertEqual(self.hover(text), said + "\n")
        for text in ("oo‸ps", "-- ev‸ery", "‸"):
            self.assertIsNone(self.hover(text))

    def test_hover_draws_a_string(self):
        self.assertEqual(self.hover('d1 $ s "bd‸ [sn bd] ~ ~" #').splitlines(),
                         ['"bd [sn bd] ~ ~" :: Pattern String', "", "|x---..x-........| bd", "|....x-..........| sn"])
        self.assertEqual(self.hover('s "bd*99999999‸9"'), '"bd*999999999" :: Pattern String\n')

    def test_in_markdown_the_users_text_stays_inside_its_fence(self):
        self.client = self.start(capabilities={"textDocument": {"hover": {"contentFormat": ["markdown"]}}})
        self.assertEqual(self.hover('putStrLn "```‸"'), '````haskell\n"```" :: String\n````\n')

    def test_signature_help_follows_the_argument(self):
        for text, name, parameter in (("d1 $ every ‸", "every", "Pattern Int"),
                                      ("d1 $ every 3 ‸", "every", "(Pattern a -> Pattern a)"),
                                      ("d1 $ every 3 (fast ‸", "fast", "Pattern Time"),
                                      ("d1 $ every 3 rev $ ‸", "every", "Pattern a"), ('d1 $ s "b‸', "s", "Pattern String"),
                                      ('d1 $ n (scale "major" ‸)', "scale", "Pattern Int")):
            with self.subTest(text):
                found = self.client.ask("signatureHelp", text)
                (signature,) = found["signatures"]
                begin, end = signature["parameters"][found["activeParameter"]]["label"]
                self.assertEqual((signature["label"].split()[0], signature["label"][begin:end]), (name, parameter))

    def test_definitions_are_found_here_and_in_other_files(self):
        kit = self.file("kit.tidal", '-- a kit\nlet kick = s "bd"\n')
        for text, uri, before in (("let a = 1\n\nlet a = 2\n\nprint a‸\n\nlet a = 3", self.uri, "let a = 1\n\nlet "),
                                  ("let f x = ‸y where y = x", self.uri, "let f x = y where "),
                                  (":script kit.tidal\n\nd1 ki‸ck", kit.as_uri(), "-- a kit\nlet "),
                                  (":script ki‸t.tidal", kit.as_uri(), "")):
            with self.subTest(text):
                found = self.client.ask("definition", text, self.uri)
                self.assertEqual((found["uri"], found["range"]["start"]), (uri, lsp.position(before)))
        self.assertIsNone(self.client.ask("definition", "re‸v"))

    def test_the_outline_has_slots_and_definitions_even_broken_ones(self):
        text = 'let k = s "bd"\n    f x = x\n\ndo\n  d1 $ k\n    # n 1\n  p "a" $ oops\n\nlet bad = oops'
        found = self.client.ask("documentSymbol", text + lsp.CURSOR)
        self.assertEqual([(each["name"], lsp.text_in(text, each["location"]["range"])) for each in found],
                         [("k", 'k = s "bd"'), ("f", "f x = x"), ("d1", "d1 $ k\n    # n 1"), ('p "a"', 'p "a" $ oops'),
                          ("bad", "bad = oops")])

    def test_every_start_of_a_text_gets_its_answers(self):
        text = 'let f p = do {d1 $ p; hush} where q = [“bd”, "a\\"\'b"] -- x\n:{\nf (s "é🥁" `rev` {- -} M.x)\n:}'
        for length in range(len(text) + 1):
            for method in ("hover", "signatureHelp", "definition", "documentSymbol"):
                self.client.ask(method, text[:length] + lsp.CURSOR)
        self.assertEqual(self.client.open("hush"), [])


class Protocol(Served):
    def test_a_malformed_message_gets_an_error_and_the_server_lives(self):
        for data, code in ((lsp.framed(b"{"), -32700), (lsp.framed(b""), -32700), (lsp.framed(b'"\xff"'), -32700),
                           (lsp.framed(b"[" * 100000), -32700), (lsp.framed(b"[]"), -32600),
                           (lsp.framed({"id": [], "method": "shutdown"}), -32600), (b"Content-Length: -1\r\n\r\n{}", -32700),
                           (b"Content-Length: 99999999999\r\n\r\n", -32700), (b"x" * 100000 + b"\r\n\r\n", -32700),
                           (b'Content-Length: 3\r\n\r\n{"too": "long"}', -32700),
                           (lsp.framed({"id": 0, "method": "nonsense"}), -32601),
                           (lsp.framed({"id": 0, "method": "textDocument/hover", "params": 1}), -32602)):
            with self.subTest(data[:40]):
                self.client.write(data)
                self.assertEqual(self.client.reply()["error"]["code"], code)
                self.assertEqual(self.marked("oops"), ["oops"])

    def test_other_headers_and_any_cutting_of_the_stream(self):
        data = b"content-length:27\nContent-Type: application/vscode-jsonrpc\r\n\r\n" + b'{"id":"a","method":"other"}'
        for byte in data:
            self.client.write(bytes([byte]))
        self.assertEqual(self.client.reply()["id"], "a")

    def test_the_life_cycle(self):
        early = self.connect("--stdio")
        self.assertEqual(early.call("shutdown")["error"]["code"], -32002)
        early.notify("exit")
        self.assertEqual(early.process.wait(60), 1)
        self.assertIsNone(self.client.call("shutdown")["result"])
        self.assertEqual(self.client.call("shutdown")["error"]["code"], -32600)
        self.client.notify("exit")
        self.assertEqual(self.client.process.wait(60), 0)


support.main()
