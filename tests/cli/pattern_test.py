"""The core of the pattern vocabulary, where the recorded cases do not reach."""
import unittest

import support


class PatternTest(unittest.TestCase):
    def assert_prints(self, table):
        """Each piece of code prints its text. One run does for all, as a marker parts them."""
        script = "".join(f'{code}\n\nputStrLn "@@"\n\n' for code in table)
        printed = support.output_of("eval", "-", stdin=script).split("@@\n")
        for (code, expected), got in zip(table.items(), printed[:-1], strict=True):
            with self.subTest(code):
                self.assertEqual(got.strip(), expected)

    def assert_events(self, table, cycles=1):
        self.assert_prints({
            f"queryArc ({code} :: Pattern Int) (Arc 0 {cycles})": f"[{expected}]"
            for code, expected in table.items()
        })

    def test_step_counts_of_transformations(self):
        three = '(s "a b c")'
        of_input = ["linger 0.5", "press", "fastGap 2", 'fastGap "2 4"', "compress (0, 0.5)", "within' (0, 0.5) (chop 2)",
                    "beat 1 4", "spaceOut [1, 2]", 'substruct "t t"', "stripe 2", "slowstripe 2", 'slow "2/3"', 'slow "2*3"']
        of_argument = ["off _ rev", "offadd _ 1", "whenmod _ 1 rev", "inside _ rev", "outside _ rev", "swing _",
                       "swingBy 0.1 _", "timeLoop _", "chunk _ rev", "chunk' _ rev", 'bite _ "0 1 2"', 'chew _ "0 1 2"',
                       'splice _ "0 1 2"', "plyWith _ rev", "echoWith _ 0.1 rev", "stutWith _ 0.1 rev",
                       f"wedge _ {three}", "selectF _ [rev]"]
        counts = {f"{f} {three}": 3 for f in of_input}
        for argument, count in [("2", 1), ("(fastcat [2, 1])", 2)]:
            counts |= {f"{f.replace('_', argument)} {three}": count for f in of_argument}
        counts |= {
            f"randslice 4 {three}": 12, f"rolled {three}": 1, f"seqPLoop [(0, 2, {three})]": 1, f"fadeIn 2 {three}": None,
            f"fadeOut 2 {three}": None, f"euclidInv 3 8 {three}": 8, f"euclidFull 3 5 {three} silence": 5,
            f'euclidFull 3 "<5 8>" {three} silence': None, 'euclidOffBool 3 8 1 "t f t"': 8, "wchoose [(1, 1), (2, 1)]": None,
            f'sew "f" silence {three}': 3, f'sew "<f>" silence {three}': None, f'slow "<2>" {three}': 1,
            'chromaticiseBy 2 ("0 1 2" :: Pattern Note)': 1, "(mempty :: ControlPattern)": 1,
        }
        self.assert_prints({f"steps ({code})": f"Just ({count} % 1)" if count else "Nothing"
                            for code, count in counts.items()})

    def test_rare_names(self):
        """The answers are Tidal 1.7.10's."""
        self.assert_prints({
            "timeToRands' 777 3 :: [Double]": "[1.4472752809524536e-6,0.38345532305538654,0.13341962173581123]",
            "intSeedToRand (-5) :: Double": "0.9999999906867743",
            "(timeToIntSeed (-2.5 :: Double), timeToIntSeed (1 / 3 :: Rational))": "(1209331582106,160169040429)",
            'parseLMRule "a:b:c,gh:ij, k : l"': '[("a","bc"),("gh","ij"),(" k "," l")]',
            "parseLMRule' \"a:b,gh:ij\"": "[('a',\"b\"),('g',\"ij\")]",
            'putStrLn (showAll (Arc 0.5 1.5) (s "a <b c>"))': '[((4,1),(5,1))](½>1)|s: "b"\n[((1,1),(2,1))](1>1½)|s: "a"',
            "(gmod (-7) (3 :: Int), gmod 5.5 (2 :: Double))": "(2,1.5)",
            '(svalue (toValue ("a" :: String)), ivalue (toValue (3 :: Int)), bvalue (toValue True))': '("a",3,True)',
            "[isAdjacent (toEvent (((0, 1), (0, 0.5)), 1)) (toEvent (((0, 1), at), v))"
            " | (at, v) <- [((0.5, 1), 1), ((0.5, 1), 2), ((0.75, 1), 1), ((-1, 0), 1)]]": "[True,False,False,True]",
        })

    def test_a_malformed_string_for_cp_is_a_rest(self):
        script = ('let heard text = map value (query (cP "x" :: Pattern Int) (State (Arc 0 1) (Map.singleton "x" (VS text))))'
                  '\n\nmap heard ["1 [2", "3 4"]')
        done = support.tidalc("eval", "-", stdin=script)
        self.assertEqual((done.returncode, done.stdout), (0, "[[],[3,4]]\n"))
        self.assertIn('warning: `cP` cannot read "1 [2"', done.stderr)

    def test_an_arrangement_that_only_reorders_plays_as_one_that_reads_the_notes(self):
        chords = '(note "<c\'maj7 e\'min>/2 [0, 4 7] a\'min9@2" # pan "0 1 0.5")'
        for arrange in "reverse", "drop 3", "(\\xs -> xs ++ [xs !! 0])", "const []", "(concat . replicate 3)":
            reading = f"{arrange} . filter (\\e -> wholeStop e >= 0)"
            for step in "1/32", "1/3", "2":
                with self.subTest(arrange, step=step):
                    fast, slow = (support.events(f"arpWith ({f}) {chords}", "--to", 4, "--step", step)
                                  for f in (arrange, reading))
                    self.assertEqual(fast, slow)
        self.assert_events({
            'arpWith (sortOn (negate . value)) "[1, 2]"': "(0>½)|2,(½>1)|1",
            'arpWith (map (\\e -> e {value = 7})) "[1, 2]"': "(0>½)|7,(½>1)|7",
        })

    def test_our_own_operators(self):
        self.assert_events({
            '"0 1" +|| "10 20"': "(0>¼)|10,(¼>½)|11,(½>¾)|20,(¾>1)|21",
            '"10 20" -|| "1 2"': "(0>¼)|9,(¼>½)|19,(½>¾)|8,(¾>1)|18",
            '"1 2 3 4" !* "1 10"': "(0>¼)|1,(¼>½)|2,(½>¾)|10,(¾>1)|20",
        })
        self.assert_events({
            '"<1 2>" !+ "10"': "(0>1)|11,(1>2)|12",
            '"<1 2>" !!+ "10"': "(0>1)|11,(1>2)|11",
        }, cycles=2)

    def test_operators_on_other_types(self):
        self.assert_prints({
            "[1, 2] |*| [3, 4]": "[3,4,6,8]",
            "pure (Arc 0 1) |+ pure (Arc 1 2 :: Arc)": "(0>1)|1>3",
            'innerJoin (pure "1" |+ pure "10") :: Pattern Int': "(0>1)|11",
            "3 / 10 :: Pattern Double": "(0>1)|0.30000000000000004",
            's "a" # sine': '(0>1)|n: 2, s: "a", speed: 0.0f',
            "queryArc (saw :: Pattern Time) (Arc (4/3) 2)": "[~1⅓>2~|1 % 3]",
        })

    def test_step_counts(self):
        counts = {
            "pure 1": 1, "silence": 1, "nothing": 0, '"[1 2 3]"': 3, '"1@3"': 1, '"<1 2>"': 2,
            'fast "2 3" "1 2 3"': 3, '"1 2" |+ "1 2 3"': 2, 'every 2 rev "1 2"': 1,
            'fastcat ["1 2", "3"]': 3, 'stack ["1 2", "1 2 3"]': 6, 'expand "1 2" "1 2"': 6,
            'cat ["1", "2"]': None, 'overlay "1" "2"': None, 'stack ["1", cat ["1", "2"]]': None,
        }
        self.assert_prints({
            f"steps ({code} :: Pattern Int)": "Nothing" if count is None else f"Just ({count} % 1)"
            for code, count in counts.items()
        })

    def test_empty_and_degenerate_arguments_are_silent(self):
        self.assert_events(dict.fromkeys([
            "stack []", "cat []", "fastcat []", "timecat []", "stepcat []", "stepalt []",
            'timecat [(0, "1"), (0, "2")]', 'fast 0 "1"', 'slow 0 "1"', 'fastGap 0 "1"',
            'zoom (0.5, 0.5) "1"', 'compress (0.75, 0.25) "1"', 'repeatCycles 0 "1"', "run 0",
            'focusArc (Arc 1 1) "1"', "pace 4 nothing",
        ], ""))

    def test_an_instant_finds_what_sounds_then(self):
        self.assert_prints({
            'queryArc ("1 2" :: Pattern Int) (Arc 0.5 0.5)': "[(½>½)-1|2]",
            'queryArc ("1 2" :: Pattern Int) (Arc 1 1)': "[(1>1)-1½|1]",
            'queryArc ("1 2" :: Pattern Int) (Arc 1 0)': "[]",
        })

    def test_cutting_a_part_to_its_whole_makes_an_onset(self):
        code = 'linger 0.25 (rotR (1/3) $ slow 4 $ s "a@3 b@2") # n 1'
        self.assertIn("7/30", [event["whole"][0] for event in support.events(code)])

    def test_a_pattern_may_contain_itself(self):
        self.assert_events({
            "let p = cat [pure 0, p + 1] in p": "(0>1)|0,(1>2)|1,(2>3)|0,(3>4)|2",
        }, cycles=4)

    def test_a_generator_may_go_on_for_ever(self):
        self.assert_events({
            "let go k = cat [pure k, go (k + 1)] in rotL 1022 (go 0)": "(0>1)|0,(1>2)|10",
            "let go k = slowAppend (pure k) (rev (go (k + 1))) in rotL 254 (go 0)":
                "(0>1)|0,(1>2)|8",
            "let go k = cat [go (2 * k), go (2 * k + 1), pure k] in rotL 4374 (go 1)":
                "(0>1)|128,(1>2)|192",
        }, cycles=2)
        self.assert_events({"let go k = randcat [go (k + 1), pure k] in go 7": "(0>1)|7"})

    def test_a_mistake_in_a_later_cycle_is_found_at_once(self):
        done = support.tidalc("query", "-e", 'cat [s "a", cat [s "b", error "mistake"]]')
        self.assertEqual((done.returncode, done.stdout), (1, ""))
        self.assertIn("mistake", done.stderr)

    def test_numbers_used_as_controls_keep_to_their_kind(self):
        for code, expected in {
            'scale "major" "0 1"': [{"n": 0}, {"n": 2}],
            "segment 2 square": [{"n": 0}, {"n": 1}],
            "segment 1 sine": [{"n": 2, "speed": 0}],
        }.items():
            with self.subTest(code):
                found = support.events(f"{code} :: ControlPattern")
                self.assertEqual([event["value"] for event in found], expected)

    def test_reading_controls(self):
        state = '(State (Arc 0 1) (Map.fromList [("k", VI 2), ("word", VS "a")]))'
        self.assert_prints({f"map value (query ({code}) {state})": shown for code, shown in {
            'cF 9 "k"': "[2.0]", 'cF 9 "other"': "[9.0]", 'cF 9 "word"': "[9.0]",
            'cF_ "word"': "[]", 'cS0 "word"': '["a"]', "in7": "[0.0]",
            'withQueryControls (Map.insert "7" (VF 0.5)) in7': "[0.5]",
        }.items()})

    def test_positions(self):
        contexts = {
            's (deltaContext 7 3 "bd sn")': "[[((8,4),(10,4))]]",
            's "bd" # n "10000"': "[[((1,1),(3,1)),((1,1),(6,1))]]",
            'fast "1" (s "bd")': "[[((1,1),(3,1))]]",
            'fast "<1>" (s "bd")': "[[((1,1),(3,1)),((2,1),(3,1))]]",
            'withEvents id (s "bd")': "[[((1,1),(3,1))]]",
        }
        self.assert_prints({
            f"context <$> queryArc ({code}) (Arc 0 0.25)": shown for code, shown in contexts.items()
        })

    def test_drawing_in_text(self):
        self.assert_prints({
            'draw "a*3 [b,c] ~"': "[1 cycle]\n|aaab--...\n|...c--...",
            'drawLineSz 8 "[a b c, d e]/2"': "[2 cycles]\n|a-b|b--\n|d--|e--",
        })

    def test_endless_patterns_meet_a_limit(self):
        for code in ['fast 1e9 $ s "a"', "n (run 1e9)", 'stack (repeat (s "a"))',
                     'fast 1e30 $ s "~ ~"', 'let p = stack [s "a", p] in p']:
            with self.subTest(code):
                done = support.tidalc("eval", "--time-limit", 0.2, "--memory-limit", 16, "-e", code)
                self.assertEqual(done.returncode, 1)
                self.assertIn("limit", done.stderr)


if __name__ == "__main__":
    support.main()
