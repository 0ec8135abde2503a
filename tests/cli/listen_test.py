"""`tidalc listen` on MIDI files: figures, their code, layers, and reading the files."""
import itertools
import json
import random
import struct
import subprocess
import tempfile
import unittest
from fractions import Fraction
from pathlib import Path

import support
from support.features import needs

ROCK = {36: [0, 3], 38: [4], 42: [0, 2, 4, 6]}
END = b"\xff\x2f\0"
TICKS = 1000  # a second, at the usual tempo


def quantity(number):
    groups = [number >> shift & 127 for shift in range(0, max(number.bit_length(), 1), 7)]
    return bytes(group | 128 for group in groups[:0:-1]) + bytes(groups[:1])


def track(events, running=False):
    """A chunk of (tick, bytes)."""
    body, before, status = b"", 0, None
    for tick, data in sorted(events, key=lambda event: event[0]):
        body += quantity(tick - before) + (data[1:] if running and data[0] == status else data)
        before, status = tick, data[0] if data[0] < 0xF0 else None
    body += b"\0" + END
    return b"MTrk" + struct.pack(">I", len(body)) + body


def midi_file(*tracks, kind=None, division=TICKS // 2):
    kind = int(len(tracks) > 1) if kind is None else kind
    return b"MThd" + struct.pack(">IHHH", 6, kind, len(tracks), division) + b"".join(tracks)


def play(figure, steps=8, repeats=8, step=0.15, start=0.5, swing=0, jitter=0.005):
    """Pairs of time and key."""
    chance = random.Random(steps)
    return sorted((start + (repeat * steps + at + at % 2 * swing) * step + chance.gauss(0, jitter), key)
                  for repeat in range(repeats) for key, places in figure.items() for at in places)


def noodle(start, count, seed=1):
    chance = random.Random(seed)
    times = itertools.accumulate(chance.uniform(0.07, 0.4) for _ in range(count))
    return [(start + time, chance.choice([36, 38, 42])) for time in times]


def messages(notes, channel=0, off=0x80):
    """Notes are (time, key), or (time, key, velocity)."""
    ons = [(round(time * TICKS), bytes([0x90 + channel, key, *(velocity or [100])])) for time, key, *velocity in notes]
    return ons + [(tick + 40, bytes([off + channel, data[1], 0])) for tick, data in ons if off]


BEAT = {36: [0, 6, 8], 38: [4, 12], 42: [0, 2, 4, 6, 8, 10, 12], 46: [14]}


def drum(figure, bars, start=0.5):
    """Bars of 2 s from a drummer who changes pads, plays flams, and adds ghost notes and kicks."""
    chance, others, notes = random.Random(bars), {38: [40], 42: [22, 44], 46: [26]}, []
    for bar, key in itertools.product(range(bars), figure):
        for index, at in enumerate(figure[key]):
            time = start + 2 * bar + at / 8 + chance.gauss(0, 0.01)
            pad = chance.choice(others.get(key, [key])) if (bar + index) % 4 == 0 else key
            notes += [(time, pad, chance.randint(96, 104))] + [(time - 0.04, key, 50)] * (key == 38 and bar % 3 == 0)
    for bar in range(bars):
        notes += [(start + 2 * bar + (6 * bar + at) % 16 / 8, key, velocity)
                  for at, key, velocity in ((1, 38, 25), (3, 38, 25), (7, 36, 90))]
    return notes


def drums(notes):
    return midi_file(track(messages(notes, channel=9)))


def figure_of(event):
    return event["steps"], {int(key): places for key, places in event["notes"].items()}


class ListenTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.take = self.folder / "take.mid"

    def listen(self, take, *options):
        self.take.write_bytes(take if isinstance(take, bytes) else midi_file(track(messages(take))))
        return [json.loads(line) for line in support.output_of("listen", self.take, "--json", *options).splitlines()]

    def found(self, take, *options):
        return [event for event in self.listen(take, *options) if event["event"] == "found"]

    def layered(self, take, *options):
        """The time, channel, key and velocity of each note that -o writes; each must also end."""
        self.listen(take, "-o", self.folder / "out.mid", *options)
        text = subprocess.run(["midicsv", self.folder / "out.mid"], capture_output=True, text=True, check=True).stdout
        notes, down = [], set()
        for _, tick, kind, *rest in (line.split(", ") for line in text.splitlines()):
            if kind.startswith("Note_"):
                channel, key, velocity = map(int, rest)
                is_on = kind == "Note_on_c" and velocity > 0
                self.assertEqual((channel, key) in down, not is_on)
                down ^= {(channel, key)}
                notes += [(int(tick) / 1920, channel, key, velocity)] * is_on
        self.assertEqual(down, set())
        return sorted(notes)

    def test_both_methods_find_a_figure_and_raise_its_levels(self):
        for method in ("tracking", "published"):
            found, *levels = self.listen(play(ROCK, repeats=12, jitter=0.001), "--method", method)
            self.assertEqual(figure_of(found), (8, ROCK))
            self.assertAlmostEqual(found["step"], 0.15, delta=0.002)
            for key in ROCK:
                self.assertEqual([event["level"] for event in levels if event["note"] == key], [1, 2, 3, 4])

    def test_three_repeats_make_a_figure_and_two_do_not(self):
        figure = {36: [0, 3, 10], 38: [4, 12], 42: [2, 6, 8, 13]}
        self.assertEqual([len(self.found(play(figure, 16, repeats))) for repeats in (2, 3)], [0, 1])

    def test_the_code_plays_the_figure(self):
        chance = random.Random(5)
        melody = {}
        for at in range(300):
            if at == 0 or chance.random() < 0.85:
                melody.setdefault(chance.randrange(128), []).append(at)
        figures = [(8, ROCK, 0), (8, ROCK, 0.2), (13, {0: [0, 5], 61: [5, 6, 7, 8, 9], 127: [11]}, 0),
                   (12, {40: [0, 1, 4, 5, 8, 9], 41: [3], 50: list(range(12))}, 0), (1, {60: [0]}, 0), (300, melody, 0)]
        for steps, figure, swing in figures:
            with self.subTest(steps=steps, swing=swing):
                found, = self.found(play(figure, steps, 6 if steps > 1 else 50, swing=swing))
                self.assertEqual(figure_of(found), (steps, figure))
                played = support.events(found["code"])
                self.assertEqual(sorted((e["value"]["note"] + 60, Fraction(e["whole"][0]) * steps) for e in played),
                                 sorted((key, at) for key, places in figure.items() for at in places))
                self.assertAlmostEqual(float(found["code"].split()[1]) * steps * 0.15, 1, delta=0.01)
                for event in played:
                    late = Fraction(event["whole"][0]) * steps % 2 * swing * 0.15
                    self.assertAlmostEqual(event["value"].get("nudge", 0), late, delta=0.008)

    def test_the_text_is_a_tidy_script(self):
        figure = {36: [0, 8], 38: [4, 15], 42: list(range(0, 16, 2))}
        self.take.write_bytes(midi_file(track(messages(play(figure, 16, step=0.125, jitter=0), channel=9))))
        text = support.output_of("listen", self.take)
        self.assertIn('setcps 0.5\n\nd1 $ note "[c3*2, ~!4 d3 ~!10 d3, fs3*8]" # s "midi" # midichan 9\n', text)
        self.assertEqual(len(support.events(text)), 12)

    def test_straying_or_stopping_loses_the_figure_and_another_is_found(self):
        other = {36: [0, 1, 5], 38: [3, 7], 42: [8]}
        for between in (noodle(10, 60), []):
            events = self.listen(play(ROCK) + between + play(other, 10, start=30))
            self.assertEqual([e["event"] for e in events if e["event"] != "level"], ["found", "lost", "found"])
            self.assertEqual(figure_of([e for e in events if e["event"] == "found"][1]), (10, other))

    def test_one_mistake_and_a_skipped_step_are_forgiven(self):
        take = play(ROCK, repeats=6) + play(ROCK, start=0.5 + 49 * 0.15, repeats=12)
        del take[30]
        self.assertEqual(self.listen(take)[-1].get("level"), 4)

    def test_only_the_pitch_that_strays_falls(self):
        events = self.listen(play(ROCK, repeats=10) + play({**ROCK, 38: []}, repeats=4, start=12.5))
        last = {event["note"]: event["level"] for event in events[1:]}
        self.assertEqual((last[36], last[42]), (4, 4))
        self.assertLess(last[38], 4)

    def test_a_variation_and_a_longer_phrase_replace_the_figure(self):
        varied = {**ROCK, 38: [4, 7]}
        found = self.found(play(ROCK, repeats=20) + play(varied, start=24.5, repeats=14))
        self.assertEqual([sum(map(len, event["notes"].values())) for event in found], [7, 8])
        phrase = {key: [bar * 8 + at for bar in range(8) for at in places] for key, places in ROCK.items()}
        phrase[38] += [61, 62, 63]
        self.assertEqual([figure_of(event) for event in self.found(play(phrase, 64, 6))], [(8, ROCK), (64, phrase)])

    def test_two_halves_that_differ_by_a_note_are_one_figure(self):
        figure = {36: [0, 3, 8, 11], 38: [4, 12, 15], 42: list(range(0, 16, 2))}
        self.assertEqual([figure_of(event) for event in self.found(play(figure, 16))], [(16, figure)])

    def test_a_groove_is_found_through_pads_and_ornaments(self):
        events = self.listen(drums(drum(BEAT, 24)))
        found, = [event for event in events if event["event"] != "level"]
        steps, notes = figure_of(found)
        self.assertEqual(steps, 8)
        self.assertIn(notes, [{key: sorted((at // 2 + turn) % 8 for at in places) for key, places in BEAT.items()}
                              for turn in range(8)])
        self.assertEqual({event["note"] for event in events[1:]}, set(BEAT))

    def test_a_groove_survives_a_fill_and_yields_to_another(self):
        fill = [(24.5 + i / 6, (48, 45, 43)[i // 8]) for i in range(24)]
        other = {36: [0, 3, 10], 38: [8], 51: [0, 4, 8, 12], 45: [14]}
        take = drum(BEAT, 12) + fill + drum(BEAT, 8, start=28.5) + drum(other, 14, start=44.5)
        first, *later = [event for event in self.listen(drums(take)) if event["event"] != "level"]
        self.assertLess(first["time"], 24)
        self.assertGreater(later[0]["time"], 46)
        notes = figure_of(later[-1])[1]
        self.assertEqual(set(notes), set(other))
        self.assertEqual([len(notes[key]) for key in (36, 45, 51)], [3, 1, 4])  # the snare may have ghost notes

    def test_a_drum_figure_is_longer_than_a_beat(self):
        found, = self.found(drums(play({36: [0], 42: [0, 1]}, 2, 30, step=0.25)))
        self.assertEqual(figure_of(found), (4, {36: [0, 2], 42: [0, 1, 2, 3]}))

    def test_accents_are_in_the_code(self):
        velocities = {(36, 0): 127, (36, 3): 127, (38, 4): 102, (42, 0): 89, (42, 2): 38, (42, 4): 89, (42, 6): 38}
        take = [(0.5 + (8 * repeat + at) * 0.15, key, velocity) for repeat in range(8) for (key, at), velocity in velocities.items()]
        for channel, louder in ((9, {}), (0, {(42, 0): 127, (42, 4): 102})):  # a chord has one velocity
            found, = self.found(midi_file(track(messages(take, channel))))
            amps = {(e["value"]["note"] + 60, Fraction(e["whole"][0]) * 8): e["value"]["amp"] for e in support.events(found["code"])}
            self.assertEqual(set(amps), set(velocities))
            for note, velocity in {**velocities, **louder}.items():
                self.assertAlmostEqual(amps[note] * 127, velocity, delta=13)

    def test_code_for_the_built_in_kit(self):
        self.take.write_bytes(drums(play(BEAT, 16, step=0.125, jitter=0)))
        self.assertEqual(support.tidalc("listen", self.take).stderr.count("--kit"), 1)
        done = support.tidalc("listen", "--kit", self.take)
        self.assertEqual(done.stderr, "")
        sounds = {36: "bd", 38: "sn", 42: "hh", 46: "oh"}
        self.assertEqual(sorted((e["value"]["s"], Fraction(e["whole"][0]) * 16) for e in support.events(done.stdout)),
                         sorted((sounds[key], at) for key, places in BEAT.items() for at in places))

    def test_noodling_is_passed_over(self):
        self.assertEqual(self.listen(noodle(0, 300)), [])
        before = noodle(0, 30)
        self.assertEqual(figure_of(self.found(before + play(ROCK, start=before[-1][0] + 0.7))[0]), (8, ROCK))

    @needs("SMF")
    def test_layers_fade_in_over_the_playing_as_it_was(self):
        take = play(ROCK, repeats=14)
        notes = self.layered(take)
        own = [note for note in notes if note[1] == 0]
        self.assertEqual(len(own), len(take))
        for (time, _, _, velocity), (played, _) in zip(own, take):
            self.assertAlmostEqual(time, played, delta=0.002)
            self.assertEqual(velocity, 100)
        self.assertEqual({note[1] for note in notes}, {0, 1, 2, 3, 4})
        for layer in range(1, 5):
            velocities = [note[3] for note in notes if note[1:3] == (layer, 42)]
            self.assertEqual(velocities, sorted(velocities))
            self.assertLess(velocities[0], 30)
            self.assertEqual(velocities[-1], 100)
        self.assertLessEqual({(note[0], note[2]) for note in notes}, {(note[0], note[2]) for note in own})

    @needs("SMF")
    def test_all_notes_off_ends_the_layers_too(self):
        held = [(10100, b"\x90\x24\x64"), (10200, b"\xb0\x7b\0"), (12000, b"\xc0\0")]
        self.listen(midi_file(track(messages(play(ROCK)) + held)), "-o", self.folder / "out.mid")
        text = subprocess.check_output(["midicsv", self.folder / "out.mid"], text=True)
        ends = [int(line.split(", ")[1]) / 1920 for line in text.splitlines() if "Note_off_c, 1, 36," in line]
        self.assertAlmostEqual(ends[-1], 10.2, delta=0.002)

    @needs("SMF")
    def test_echoes_fall_on_the_grid(self):
        echoes = [note for note in self.layered(play(ROCK), "--echo") if note[1:3] == (5, 38)]
        self.assertGreaterEqual(len(echoes), 3)
        for time, *_ in echoes:
            self.assertAlmostEqual((time - 0.5) / 0.15 % 8, 6, delta=0.1)

    @needs("SMF")
    def test_every_way_of_writing_a_file_reads_alike(self):
        notes = play(ROCK)
        plain = messages(notes)
        slower = [(tick if tick < 2000 else 1000 + tick // 2, data) for tick, data in plain]
        clutter = [(0, b"\xff\x03\x02hi"), (700, b"\xf0\x02\x01\xf7"), (900, b"\xc0\x05"), (950, b"\xe0\0\x40")]
        files = {
            "running status, velocity 0": midi_file(track(messages(notes, off=0x90), running=True)),
            "no note-offs": midi_file(track(messages(notes, off=None))),
            "a track a pitch": midi_file(*(track([e for e in plain if e[1][1] == key]) for key in ROCK)),
            "a change of tempo": midi_file(track([(2000, b"\xff\x51\x03\x0f\x42\x40")]), track(slower)),
            "a long tempo event": midi_file(track([(2000, b"\xff\x51\x05\x0f\x42\x40\x90\x90")]), track(slower)),
            "frames": midi_file(track(plain), division=0xE728),
            "other events and chunks": midi_file(b"XFIH\0\0\0\1x" + track(plain + clutter)),
        }
        expected, = self.found(notes)
        for name, data in files.items():
            with self.subTest(name):
                found, = self.found(data)
                self.assertEqual(figure_of(found), (8, ROCK))
                self.assertAlmostEqual(found["time"], expected["time"], delta=0.003)
                self.assertEqual(sum(note[1] == 0 for note in self.layered(data)), len(notes))

    @needs("SMF")
    def test_a_damaged_file_is_refused_and_nothing_is_written(self):
        good = midi_file(track(messages(play(ROCK))))
        files = [
            (b"", "empty"), (b"d1 $ s \"bd\"", "not a MIDI file"), (good[:10], "header"), (good[:-9], "cut short"),
            (midi_file(track([]), kind=2), "type 2"), (midi_file(track([]), division=0), "unit of time"),
            (midi_file(track([(0, b"\x24\x40")])), "byte 24, in track 1"),
            (midi_file(track([(0, b"\x90\x24\x90")])), "above 127"),
            (midi_file(track([(0, b"\xff\x51\x03\0\0\0")])), "tempo"),
            (midi_file(track([(1 << 30, b"\x90\x24\x40")])), "four bytes"), (good + bytes(8 << 20), "8 MiB"),
        ]
        for data, words in files:
            with self.subTest(words):
                self.take.write_bytes(data)
                done = support.tidalc("listen", self.take, "-o", self.folder / "out.mid")
                self.assertEqual((done.returncode, done.stdout), (1, ""))
                self.assertRegex(done.stderr, f"take.mid: .*{words}")
                self.assertEqual(list(self.folder.iterdir()), [self.take])

    def test_wrong_calls(self):
        for call in ([], ["a.mid", "b.mid"], ["a.mid", "--midi-in", "x"], ["a.mid", "--threshold", "4"],
                     ["a.mid", "--method", "x"], ["--midi-in", "x", "--midi-out", "y", "-o", "z.mid"]):
            self.assertEqual(support.tidalc("listen", *call).returncode, 2, call)
        self.assertEqual(support.tidalc("listen", self.take).returncode, 1)

    def test_without_a_player_nothing_is_heard(self):
        self.assertEqual(support.events("d1 heard"), [])
        self.assertEqual([e["value"]["pan"] for e in support.events('d1 $ s "bd*2" # pan heardLevel')], [0, 0])
        self.assertEqual([e["whole"] for e in support.events("heardLevel", "--fragments", "--step", "1")], [None])


if __name__ == "__main__":
    support.main()
