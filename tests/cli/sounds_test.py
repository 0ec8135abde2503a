"""Finding sounds: sample folders of every shape, `tidalc sounds`, SoundFonts, and the envelope."""
import cmath
import re

import support
from support import audio
from support.features import needs
from support.home import HomeCase


def level(sound, start, end):
    return max(map(abs, sound.left[round(start * sound.rate):round(end * sound.rate)]), default=0)


@needs("SNDFILE")
class Folders(HomeCase):
    def test_loose_files_play_by_their_own_name_and_by_the_folders(self):
        self.tick("loose/thud.wav", 0.2)
        self.tick("loose/big hit (2).WAV", 0.4)
        for folder in ("loose", "loose/", "loose/."):
            self.assertEqual(self.levels('s "thud big_hit__2_ loose:0 loose:1"', "--samples", folder), [0.2, 0.4, 0.4, 0.2])

    def test_nested_folders_play_by_name_and_by_bank(self):
        self.tick("all/drums/one/bd/0.wav", 0.2)
        self.tick("all/drums/two/bd/0.wav", 0.4)
        self.tick("all/drums/two/open hat/0.wav", 0.6)
        (self.home / "all/drums/again").symlink_to("..")
        self.assertEqual(self.levels('s "bd open_hat"', "--samples=all"), [0.2, 0.6])
        self.assertEqual(self.levels('s "bd bd" # bank "two one"', "--samples=all"), [0.4, 0.2])
        self.assertEqual(self.listed("--samples=all", "two_"), {"two_bd": ["1", "all/drums/two/bd/0.wav"]})

    def test_a_script_may_add_a_directory(self):
        self.tick("my kit/thud/0.wav", 0.4)
        self.assertEqual(self.levels(':set samples ~/my kit\n\ns "thud"'), [0.4])

    def test_render_says_that_more_sounds_are_missing(self):
        messages = self.render(f's "{" ".join(f"missing{i}" for i in range(40))}"')[1]
        self.assertTrue(messages.count("no sound called") == 40 or "more warnings" in messages, messages)

    def test_check_knows_the_folders_that_a_script_sets(self):
        self.tick("kit/zither/0.wav")
        done = support.tidalc("check", "-e", f':set samples {self.home}/kit\n\nd1 $ s "zither zebra"')
        self.assertEqual(re.findall(r'no sound called "(\w+)"', done.stderr), ["zebra"])

    def test_an_mp3_plays_and_is_numbered_last(self):
        self.tick("samples/tone/b.wav", 0.4)
        (self.home / "samples/tone/a.mp3").write_bytes((support.ROOT / "tests/sounds/tone.mp3").read_bytes())
        self.assertEqual(self.levels('s "tone:0"'), [0.4])
        sound, messages = self.render('s "tone:1"')
        self.assertEqual(messages, "")
        self.assertAlmostEqual(level(sound, 0.1, 0.2), 0.5 * audio.CENTRED, delta=0.02)

    def test_a_sound_that_is_not_found_gets_its_cause(self):
        self.tick("samples/big hit/0.wav")
        self.tick("samples/thud.wav")
        self.tick("samples/phone/memo.m4a")
        for name, words in (("big", '"big_hit"? A space'), ("phone", "samples/phone has no WAV"), ("thud.wav", '"thud"?'),
                            ("piano", '"superpiano"?'), ("birds", "sounds add dirt"), ("thudd", '"thud"?'), ("qqqq", "--samples")):
            with self.subTest(name):
                self.assertIn(words, self.render(f's "{name}"')[1])


class Listing(HomeCase):
    def test_it_gives_name_count_source_and_controls(self):
        for name in ("samples/bd/0.wav", "samples/bd/1.wav", "samples/title\x1b]2;x\a/0.wav"):
            self.tick(name)
        sounds = self.listed()
        self.assertEqual(list(sounds), sorted(sounds))
        self.assertEqual(sounds["bd"], ["2", "samples/bd"])
        self.assertEqual(sounds["sn"], ["8", "built in"])
        self.assertRegex(sounds["superpiano"][1], "^built-in synth; controls: .*velocity")
        self.assertNotIn("\x1b", str(list(sounds.values())).encode().decode("unicode_escape"))
        self.assertEqual(list(self.listed("MANDO")), ["supermandolin"])
        self.assertEqual(self.tidalc("sounds", "qqqq").returncode, 1)

    def test_doc_knows_sounds(self):
        self.assertIn("8 samples", self.tidalc("doc", "bd").stdout)
        self.assertIn("velocity", self.tidalc("doc", "superpiano").stdout)
        self.assertRegex(self.tidalc("doc", "sine").stdout, "(?s)^sine :: .*\nsine: a sound")


@needs("SNDFILE", "FLUIDSYNTH")
class SoundFont(HomeCase):
    def pitch(self, controls):
        sound, messages = self.render(f's "gm_flute" # {controls}')
        self.assertEqual(messages, "")
        frames = sound.left[19200:28800:4]

        def strength(note):
            step = 2j * cmath.pi * 261.63 * 2 ** (note / 12) * 4 / sound.rate
            return abs(sum(x * cmath.exp(step * i) for i, x in enumerate(frames)))
        return max((tenths / 10 for tenths in range(70, 140)), key=strength)

    def test_notes_are_in_tune(self):
        for controls, note in (("note 9", 9), ("n 12", 12), ("note 9.5", 9.5), ("note 0 # octave 6", 12), ("freq 440", 9)):
            self.assertAlmostEqual(self.pitch(controls), note, delta=0.25, msg=controls)

    def test_all_programs_sound(self):
        names = list(self.listed("gm_"))
        self.assertEqual(len(names), 128)
        done = self.tidalc("render", "-e", f's "{" ".join(names)}" # cut 1', "-o", "all.wav", "--cycles=1", "--cps=1/32")
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        sound = audio.Sound(self.home / "all.wav")
        self.assertEqual([name for i, name in enumerate(names) if level(sound, i / 4 + 0.02, i / 4 + 0.25) < 1e-4], [])

    def test_a_note_is_held_then_released_and_takes_effects(self):
        sound, _ = self.render('s "~ gm_drawbar_organ ~ ~" # legato 2 # pan 0')
        self.assertEqual((level(sound, 0, 0.249), max(map(abs, sound.right))), (0, 0))
        self.assertGreater(level(sound, 0.7, 0.75), 0.05)
        self.assertGreater(level(sound, 0.752, 0.76), 0.001)
        self.assertLess(level(sound, 0.95, 1), 0.005)
        self.assertLess(self.render('s "gm_drawbar_organ" # lpf 30')[0].peak, sound.peak / 5)

    def test_a_folder_of_the_same_name_wins(self):
        self.tick("samples/gm_piano/0.wav", 0.4)
        self.assertEqual(self.levels('s "gm_piano*2"'), [0.4, 0.4])

    def test_a_bad_font_is_named(self):
        (self.home / "bad.sf2").write_text("RIFF")
        self.assertIn("cannot use the SoundFont bad.sf2", self.render('s "gm_piano"', "--soundfont=bad.sf2")[1])
        done = self.tidalc("render", "-e", 's "gm_piano"', "-o", "a.wav", "--soundfont=none.sf2")
        self.assertEqual((done.returncode, "none.sf2" in done.stderr), (1, True))


@needs("SNDFILE")
class Envelope(HomeCase):
    def shape(self, controls, *times):
        audio.write_sample(self.home / "samples/flat/0.wav", [0.5] * 96000)
        sound, messages = self.render(f's "flat ~" # {controls}')
        self.assertEqual(messages, "")
        return [round(level(sound, time, time + 0.0001) / audio.CENTRED / 0.5, 2) for time in times]

    def test_it_rises_falls_holds_and_is_released_after_the_note(self):
        controls = "ampattack 0.1 # ampdecay 0.2 # ampsustain 0.5 # amprelease 0.2"
        self.assertEqual(self.shape(controls, 0.05, 0.2, 0.4, 0.6, 0.71), [0.5, 0.75, 0.5, 0.25, 0])
        self.assertEqual(self.shape("amprelease 0.2 # sustain 0.1", 0.05, 0.2, 0.31), [1, 0.5, 0])
        self.assertEqual(self.shape("ampdecay 0.4", 0.201, 0.45), [0.5, 0])


support.main()
