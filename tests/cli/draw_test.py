"""`tidalc draw` and `:draw`: the geometry of SVGs, the pixels of PNGs, and the terminal's text."""
import math
import re
import resource
import signal
import subprocess

import support
from support.features import needs
from support.pictures import PictureTest, Png, filled_shapes
from support.terminal import Terminal

RED, BLUE, LIME, YELLOW = "#ff0000", "#0000ff", "#00ff00", "#ffff00"
FIRST, SECOND, WASH = "#3b7dd8", "#e8603c", "#f4f5f8"
STYLES = ("colour", "parts", "pianoroll", "spiral")


def text_of(code, *options):
    return support.output_of("draw", "-e", code, *options)


class DrawTest(PictureTest):
    def shapes(self, code, *options):
        return filled_shapes(self.written("out.svg", "draw", "-e", code, *options))

    def assert_spans(self, shapes, expected, left, right):
        """The shapes lie at these shares of the way from left to right, but for the gaps between them."""
        self.assertEqual(len(shapes), len(expected))
        for shape, (begin, end) in zip(sorted(shapes, key=lambda each: each.left), expected):
            self.assertAlmostEqual(shape.left, left + begin * (right - left), delta=1)
            self.assertAlmostEqual(shape.right, left + end * (right - left), delta=4)


def only(colour, shapes):
    """Without the small keys of a legend."""
    return [each for each in shapes if each.colour == colour and each.right - each.left > 12]


@needs("CAIRO")
class Colour(DrawTest):
    def test_time_runs_across_and_layers_keep_their_order(self):
        shapes = self.shapes('"[red yellow, blue lime blue]" :: Pattern ColourD')
        [plot] = only(WASH, shapes)
        self.assert_spans(only(RED, shapes) + only(YELLOW, shapes), [(0, 1 / 2), (1 / 2, 1)], plot.left, plot.right)
        self.assert_spans(only(LIME, shapes), [(1 / 3, 2 / 3)], plot.left, plot.right)
        middle = (plot.top + plot.bottom) / 2
        for colour, heights in {YELLOW: (plot.top, middle), BLUE: (middle, plot.bottom)}.items():
            self.assertEqual({(each.top, each.bottom) for each in only(colour, shapes)}, {heights})

    def test_events_at_once_share_the_height(self):
        picture = Png(self.written("out.png", "draw", "-e", '"[red, ~ lime, blue]"'))
        self.assertEqual([picture.at(200, y) for y in (70, 150, 170, 250)], [RED, RED, BLUE, BLUE])
        self.assertEqual([picture.at(700, y) for y in (70, 150, 170, 250)], [RED, LIME, LIME, BLUE])

    def test_a_signal_is_a_gradient(self):
        picture = Png(self.written("out.png", "draw", "-e", "(\\x -> blend x red blue) <$> saw"))
        reds = [picture.channels(x, 150)[0] for x in range(40, 920, 20)]
        self.assertEqual(reds, sorted(set(reds)))
        self.assertGreater(reds[-1] - reds[0], 200)

    def test_events_that_share_a_colour_are_told_apart(self):
        first, second = only(FIRST, self.shapes('s "bd bd"', "--style", "colour"))
        self.assertLess(first.right, second.left)
        picture = Png(self.written("out.png", "draw", "-e", 'd1 (pan saw) >> d2 (s "bd")', "--style", "colour"))
        self.assertGreater(picture.channels(100, 100)[0], picture.channels(800, 100)[0] + 50)

    def test_rows_are_read_across_and_down(self):
        shapes = self.shapes('"<red lime blue yellow>"', "--rows", 2, "--to", 4)
        red, lime, blue, yellow = (only(colour, shapes)[0] for colour in (RED, LIME, BLUE, YELLOW))
        self.assertEqual((red.right, red.top, red.left, lime.left), (lime.left, lime.top, blue.left, yellow.left))
        self.assertGreaterEqual(blue.top, red.bottom)

    def test_from_and_to_cut_events(self):
        start = 10 ** 20
        shapes = self.shapes('"red blue"', "--from", f"{start}.25", "--to", start + 1)
        [plot] = only(WASH, shapes)
        self.assert_spans(only(RED, shapes) + only(BLUE, shapes), [(0, 1 / 3), (1 / 3, 1)], plot.left, plot.right)

    def test_each_example_of_the_papers_is_a_sample(self):
        cases = (support.ROOT / "tests" / "cases" / "papers.cases").read_text()
        examples = re.findall(r"## colour\.(\d+) cycles 0 (\d+)\n(.*?)(?:\n\n|\Z)", cases, re.DOTALL)
        self.assertEqual(len(examples), 19)
        for number, cycles, body in examples:
            [sample] = (support.ROOT / "samples" / "pictures").glob(f"{int(number):02}-*.tidalc")
            shapes = filled_shapes(self.written("out.svg", "draw", sample, "--to", cycles))
            drawn = {each.colour for each in shapes if each.bottom - each.top > 7} - {WASH}
            self.assertLessEqual(set(re.findall(r"#\w{6}", body)), drawn, sample.name)


class Parts(DrawTest):
    @needs("CAIRO")
    def test_the_operators_differ_in_their_wholes(self):
        halves, thirds = [(0, 1 / 2), (1 / 2, 1)], [(0, 1 / 3), (1 / 3, 2 / 3), (2 / 3, 1)]
        parts = [(0, 1 / 3), (1 / 3, 1 / 2), (1 / 2, 2 / 3), (2 / 3, 1)]
        for operator, wholes in {"+": parts, "|+": sorted(2 * halves), "+|": sorted(thirds + thirds[1:2])}.items():
            boxes = [each for each in self.shapes(f'"1 2" {operator} "10 20 30"') if each.right - each.left > 12]
            self.assert_spans(boxes[0::2], wholes, 80, 928)
            self.assert_spans(boxes[1::2], parts, 80, 928)
            onsets = {begin for begin, _ in wholes}
            self.assertEqual([box.colour == FIRST for box in sorted(boxes[1::2], key=lambda box: box.left)],
                             [begin in onsets for begin, _ in parts])

    def test_values_stand_in_their_boxes(self):
        self.assertEqual(re.findall(r"\d+", text_of('"1 2" + "10 20 30"').splitlines()[1]), ["11", "21", "22", "32"])
        self.assertIn("bd, n 2, gain 0.5", text_of('d1 $ s "bd:2" # gain 0.5', "--style", "parts"))

    def test_a_narrow_box_has_the_note_rather_than_the_synthesiser(self):
        boxes = text_of('n "c e g b" # s "superpiano"', "--style", "parts", "--to", 2).splitlines()[1]
        self.assertEqual(re.findall(r"\w+", boxes), ["c5", "e5", "g5", "b5"] * 2)


class PianoRoll(DrawTest):
    @needs("CAIRO")
    def test_pitch_goes_up_evenly_and_each_slot_has_a_colour(self):
        shapes = self.shapes('d1 $ note "0 2 ~ 6"\n\nd2 $ s "bd"')
        low, middle, high = sorted(only(FIRST, shapes), key=lambda each: each.left)
        self.assertGreater(low.top, middle.top)
        self.assertEqual(2 * (low.top - middle.top), middle.top - high.top)
        self.assert_spans([low, middle, high], [(0, 1 / 4), (1 / 4, 1 / 2), (3 / 4, 1)], 80, 928)
        [drum] = only(SECOND, shapes)
        self.assertGreater(drum.top, low.bottom)

    @needs("CAIRO")
    def test_no_note_hides_another(self):
        shapes = self.shapes('d1 $ note "0 ~"\n\nd2 $ note "0"')
        self.assertGreater(shapes.index(only(FIRST, shapes)[0]), shapes.index(only(SECOND, shapes)[0]))
        shapes = self.shapes('d1 $ note "0"\n\nd2 $ note "0"')
        self.assertEqual(only(FIRST, shapes)[0].bottom, only(SECOND, shapes)[0].top)

    @needs("CAIRO")
    def test_a_note_is_as_long_as_it_sounds(self):
        for controls, length in (("legato 0.5", 1 / 8), ("legato 1.5", 3 / 8), ("legato 9 # sustain 0.25", 1 / 8)):
            shapes = self.shapes(f'setcps 0.5\n\nd1 $ note "0 2 ~ ~" # {controls}')
            self.assert_spans(only(FIRST, shapes), [(0, length), (1 / 4, 1 / 4 + length)], 80, 928)

    def test_any_number_of_sounds_share_the_height(self):
        for count in range(165, 176):
            self.assertIn(len(text_of(f'n (run {count}) # s "a"').splitlines()), (46, 47), count)

    def test_axes_are_labelled(self):
        code = 'stack [n "e" # s "superpiano", n "2" # s "cp", freq 440, midinote 48]'
        lines = text_of(code, "--from", 2, "--to", 4).splitlines()[1:]
        self.assertEqual([line.split()[0] for line in lines if "█" in line], ["a5", "e5", "c4", "cp:2"])
        self.assertEqual([word for word in lines[-1].split() if "/" not in word], ["cycle", "2", "3", "4"])

    @needs("CAIRO")
    def test_a_signal_is_a_curve(self):
        picture = Png(self.written("out.png", "draw", "-e", "sine"))
        heights = []
        for eighth in range(1, 8):
            ys = [y / 2 for y in range(picture.height) if picture.at(80 + 848 * eighth / 8, y / 2) == FIRST]
            heights.append(sum(ys) / len(ys))
        middle, swing = heights[3], heights[5] - heights[3]
        self.assertGreater(swing, 80)
        for eighth, y in enumerate(heights, 1):
            self.assertAlmostEqual(y, middle - swing * math.sin(eighth * math.pi / 4), delta=2)


@needs("CAIRO")
class Spiral(DrawTest):
    def test_a_turn_is_a_cycle(self):
        picture = Png(self.written("out.png", "draw", "-e", '"<red lime blue> yellow"', "--style", "spiral", "--to", 3))

        def outwards(way):
            along = [picture.at(360 + way * radius, 362) for radius in range(300)]
            along = [colour for colour in along if colour in (RED, LIME, BLUE, YELLOW)]
            return list(dict.fromkeys(along))

        self.assertEqual((outwards(1), outwards(-1)), ([RED, LIME, BLUE], [YELLOW]))


class XY(DrawTest):
    CIRCLE = 'pF "x" sine # pF "y" cosine'

    def dots(self, code, *options):
        return [((each.left + each.right) / 2, (each.top + each.bottom) / 2) for each in self.shapes(code, *options)
                if round(each.right - each.left) == round(each.bottom - each.top) == 10]

    @needs("CAIRO")
    def test_events_with_x_and_y_are_dots(self):
        dots = self.dots('pF "x" "0 1 1 0.5" # pF "y" "0 0 1 0.5"')
        (left, bottom), (right, top) = dots[0], dots[2]
        self.assertEqual(dots, [(left, bottom), (right, bottom), (right, top), ((left + right) / 2, (top + bottom) / 2)])
        self.assertEqual(right - left, bottom - top)
        self.assertGreater(right - left, 400)
        self.assertEqual(self.dots('s "a*4" # pan "0 1 1 0.5" # speed "1 1 2 1.5"', "--axes", "pan,speed"), dots)

    def test_signals_are_a_curve(self):
        dots = [(column, 2 * row) for row, line in enumerate(text_of(self.CIRCLE).splitlines())
                for column, character in enumerate(line) if "\u2800" < character <= "\u28ff"]
        centre = [(min(axis) + max(axis)) / 2 for axis in zip(*dots)]
        self.assertGreater(len(dots), 80)
        for dot in dots:
            self.assertAlmostEqual(math.dist(dot, centre), 20, delta=2)

    def test_what_is_left_out_is_mentioned(self):
        mixed = f'stack [s "bd", {self.CIRCLE}]'
        self.assertIn("--style xy", support.tidalc("draw", "-e", mixed).stderr)
        self.assertIn("left out", support.tidalc("draw", "-e", mixed, "--style", "xy").stderr)
        for axes in (["pan"], ["a,b,c"], [",a"], ["a,b", "--style", "parts"]):
            self.assert_refused(2, "--axes", "draw", "-e", "sine", "--axes", *axes)


class Everywhere(DrawTest):
    @needs("CAIRO")
    def test_a_failed_write_keeps_the_old_file(self):
        def limit_files():
            signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
            resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))

        for name in ("a.pdf", "a.svg", "a.png"):
            old = self.folder / name
            old.write_text("old")
            done = subprocess.run([support.TIDALC, "draw", "-e", "sine", "-o", old], preexec_fn=limit_files,
                                  capture_output=True, text=True)
            self.assertEqual((done.returncode, old.read_text()), (1, "old"))
            self.assertIn("cannot write", done.stderr)
        self.assertEqual(len(list(self.folder.iterdir())), 3)

    @needs("CAIRO")
    def test_each_format_is_the_same_bytes_each_time(self):
        for ending, start in {"svg": b"<?xml", "png": b"\x89PNG", "pdf": b"%PDF"}.items():
            first, second = (self.written(f"{name}.{ending}", "draw", "-e", 's "bd?*8"').read_bytes() for name in "ab")
            self.assertTrue(first.startswith(start))
            self.assertEqual(first, second)
            self.assertNotIn(b"CreationDate", first)

    @needs("CAIRO")
    def test_silence_is_an_empty_labelled_picture(self):
        for style in STYLES:
            self.assertIn("silence", text_of('s "~"', "--style", style))
            self.assertEqual(only(FIRST, self.shapes('s "~"', "--style", style)), [])

    @needs("CAIRO")
    def test_odd_values_and_ranges_are_drawn(self):
        code = 'stack [note "1e30 -500 0.5", speed (1/0), pan "1e-300", n sine, s (pure ""), slow 9 (s "a")]'
        for style in STYLES:
            for times in (("--from", "-1/3", "--to", "7/3"), ("--to", "0.00001"), ("--to", 100)):
                self.assertTrue(self.shapes(code, "--style", style, *times))
                self.assertLessEqual(max(map(len, text_of(code, "--style", style, *times).splitlines())), 80)

    def test_an_event_longer_than_any_double_is_drawn(self):
        for style in STYLES:
            self.assertRegex(text_of('s $ stack [slow 1e400 "a", rotL 1e399 $ slow 1e400 "b"]', "--style", style), "[█▒]{4}")

    @needs("CAIRO")
    def test_names_stay_text(self):
        code = 'p "\\ESC[2J" (s (pure "\\ESC]0;x\\a</svg>\\155\\65535\\8238")) >> d1 (s "bd")'
        for style in STYLES:
            self.assertTrue(text_of(code, "--style", style).replace("\n", "").isprintable())
            self.assertTrue(self.shapes(code, "--style", style))
        self.assertIn("?]0;x?</svg>???", text_of(code))

    def test_too_dense_says_so(self):
        out = self.folder / "out.png"
        for code in ('"red*60000"', 'd1 $ s "bd*1000000000000"', 's "~ bd*60000"', 'stack (replicate 65 "red")'):
            self.assert_refused(1, "too dense to draw", "draw", "-e", code, "-o", out)

    def test_faults_and_wrong_calls_write_nothing(self):
        out = self.folder / "out.svg"
        self.assert_refused(1, "<input>:1:", "draw", "-e", 's "bd [" ', "-o", out)
        self.assert_refused(1, "mistake", "draw", "-e", 'd1 $ n (error "mistake" <$> run 2)', "-o", out)
        self.assert_refused(1, "cannot write", "draw", "-e", "sine", "-o", self.folder / "no" / "out.svg")
        for words, *options in (("--style", "--style", "pie"), (".svg", "-o", self.folder / "a.gif"),
                                ("--to", "--to", 0), ("--rows", "--rows", 2, "--style", "spiral")):
            self.assert_refused(2, words, "draw", "-e", "sine", *options)

    def test_colour_goes_only_to_a_terminal_that_wants_it(self):
        def on_terminal(**environment):
            terminal = Terminal(support.TIDALC, "draw", "-e", '"red blue"',
                                environment={"NO_COLOR": "", "COLORTERM": "", **environment})
            self.addCleanup(terminal.close)
            terminal.wait("3/4")
            return terminal.screen

        self.assertRegex(on_terminal(), r"48;5;196m.*48;5;21m")
        self.assertRegex(on_terminal(COLORTERM="truecolor"), r"48;2;255;0;0m.*48;2;0;0;255m")
        for plain in (on_terminal(NO_COLOR="1"), text_of('"red blue"')):
            self.assertNotIn("\x1b", plain)
            self.assertRegex(plain, "▓red▓.*█blue█")

    def test_the_prompt_draws(self):
        self.assertIn("there is no chord called `majj`", support.tidalc("eval", "-e", ':draw note "c\'majj"').stderr)
        shown = support.output_of("eval", "-", stdin='beat = s "bd cp"\n\n:draw fast 2 beat\n')
        self.assertEqual(shown.splitlines(), text_of('s "bd cp bd cp"').splitlines()[1:])


if __name__ == "__main__":
    support.main()
