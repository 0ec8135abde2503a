"""`render -o song.mid`, read back by midicsv."""
import csv
import subprocess
import tempfile
import unittest
from pathlib import Path

import support
from support.features import needs

CYCLE = 4 * 960


def of_kind(rows, *kinds):
    return [row for row in rows if row[2] in kinds]


def notes(rows):
    """The tick, channel and key of each note-on."""
    return [(row[1], row[3], row[4]) for row in of_kind(rows, "Note_on_c")]


@needs("SMF")
class MidiFileTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def render(self, code, cycles=1):
        """Rows of track, tick, kind and values."""
        song = self.folder / "song.mid"
        support.output_of("render", "-", "-o", song, "--cycles", cycles, stdin=code)
        done = subprocess.run(["midicsv", song], capture_output=True, encoding="latin-1", check=True)
        self.assertEqual(done.stderr, "")
        rows = csv.reader(done.stdout.splitlines(), skipinitialspace=True)
        return [tuple(int(cell) if cell.isdigit() else cell for cell in row) for row in rows]

    def test_a_type_1_file_with_a_track_a_slot(self):
        rows = self.render('setcps 0.5\nd10 $ s "midi" # n 1\nd2 $ s "midi" # n 2\np "lead" $ s "midi" # n 3', 2)
        self.assertEqual(rows[0], (0, 0, "Header", 1, 4, 960))
        self.assertEqual([row[3] for row in of_kind(rows, "Title_t")], [2, 10, "lead"])
        self.assertEqual(of_kind(rows, "Tempo"), [(1, 0, "Tempo", 500000)])
        self.assertEqual(of_kind(rows, "Time_signature"), [(1, 0, "Time_signature", 4, 2, 24, 8)])
        self.assertEqual({row[1] for row in of_kind(rows, "End_track")}, {2 * CYCLE})

    def test_notes_fall_on_the_grid_and_end_before_their_repeats(self):
        rows = self.render('d1 $ n "0 0 [4,7]" # s "midi" # midichan 2 # gain 1.2')
        self.assertEqual([row[1:] for row in of_kind(rows, "Note_on_c", "Note_off_c")], [
            (0, "Note_on_c", 2, 60, 105), (1280, "Note_off_c", 2, 60, 105),
            (1280, "Note_on_c", 2, 60, 105), (2560, "Note_off_c", 2, 60, 105),
            (2560, "Note_on_c", 2, 64, 105), (2560, "Note_on_c", 2, 67, 105),
            (3840, "Note_off_c", 2, 64, 105), (3840, "Note_off_c", 2, 67, 105),
        ])

    def test_tempo_changes_keep_four_beats_a_cycle(self):
        rows = self.render('d1 $ n "0 1" # s "midi" # cps "<0.5 1 0.25>"', 3)
        self.assertEqual([row[1::2] for row in of_kind(rows, "Tempo")],
                         [(0, 500000), (CYCLE, 250000), (2 * CYCLE, 1000000)])
        self.assertEqual([tick for tick, _, _ in notes(rows)], list(range(0, 3 * CYCLE, CYCLE // 2)))

    def test_samples_become_drums_and_notes(self):
        rows = self.render('d1 $ s "bd:3 sn hh cp"\nd2 $ s "casio superpiano" # note "0 7"\nd3 $ s "arpy"')
        self.assertEqual(notes(rows), [
            (0, 9, 36), (960, 9, 38), (1920, 9, 42), (2880, 9, 39), (0, 0, 60), (1920, 0, 67), (0, 0, 60),
        ])

    def test_other_messages_but_no_clock(self):
        rows = self.render(
            'd1 $ s "synth" # ccn 74 # ccv 64 # progNum 5 # midibend 9000 # miditouch 3\n'
            'd2 $ midicmd "midiClock reset songPtr sysex" # s "synth" # array (pure [240, 1, 2, 247])')
        self.assertEqual([row[2:] for row in rows if row[2].endswith(("_c", "exclusive", "packet"))], [
            ("Control_c", 0, 74, 64), ("Program_c", 0, 5), ("Pitch_bend_c", 0, 9000),
            ("Channel_aftertouch_c", 0, 3), ("System_exclusive", 3, 1, 2, 247),
        ])

    def test_overlapping_nudged_and_endless_notes_all_end(self):
        rows = self.render('d1 $ n "0*8" # s "midi" # sustain "3 0 1e12 0.1" # nudge "-1 0.7 0"', 2)
        kinds = [row[2] for row in of_kind(rows, "Note_on_c", "Note_off_c")]
        self.assertEqual(kinds, ["Note_on_c", "Note_off_c"] * 16)

    def test_a_long_song_with_a_tempo_for_every_note(self):
        rows = self.render('d1 $ n "0*32" # s "midi" # cps "[0.5 0.7]*16"', 100)
        self.assertEqual(len(of_kind(rows, "Tempo")), 3200)
        self.assertEqual([tick for tick, _, _ in notes(rows)], list(range(0, 100 * CYCLE, CYCLE // 32)))

    def test_limits_are_named(self):
        for code, words in (('d1 $ s "bd*2000"', "messages a track"), ('d1 $ cps "[1 2]*200"', "changes of tempo")):
            done = support.tidalc("render", "-e", code, "-o", self.folder / "song.mid", "--cycles", 70)
            self.assertEqual((done.returncode, list(self.folder.iterdir())), (1, []))
            self.assertIn(words, done.stderr)

    def test_silence_is_a_valid_file(self):
        self.assertEqual(self.render("d1 silence")[0], (0, 0, "Header", 1, 1, 960))

    def test_a_failure_leaves_the_old_file(self):
        song = self.folder / "song.mid"
        song.write_text("old")
        done = support.tidalc("render", "-e", 'd1 $ n (fmap (\\_ -> error "no") (pure ())) # s "midi"', "-o", song)
        self.assertEqual((done.returncode, song.read_text(), list(self.folder.iterdir())), (1, "old", [song]))
        done = support.tidalc("render", "-e", 'd1 $ s "bd"', "-o", self.folder / "missing" / "song.mid")
        self.assertEqual(done.returncode, 1)
        self.assertIn("song.mid", done.stderr)


if __name__ == "__main__":
    support.main()
