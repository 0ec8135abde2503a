"""`tidalc weave`: layers, drafts for looms, and the cloth's pixels."""
import configparser
import random

import support
from support.features import needs
from support.pictures import PictureTest, Png

TWILL = 'iter 4 "t t f f"'


def layers(structure, *options):
    return support.output_of("weave", "--structure", structure, *options)


def structure_of(rows):
    return '"<' + " ".join("[" + " ".join("ft"[over] for over in row) + "]" for row in rows) + '>"'


def groups_by_reach(rows):
    """Threads are in one group when each lies over the other by way of any others."""
    ends, picks = range(len(rows[0])), range(len(rows))
    below = {("end", e): {("pick", p) for p in picks if not rows[p][e]} for e in ends}
    below |= {("pick", p): {("end", e) for e in ends if rows[p][e]} for p in picks}
    for between in below:
        for reached in below.values():
            if between in reached:
                reached |= below[between]
    return len({frozenset({b for b in below[a] if a in below[b]} | {a}) for a in below})


class Weave(PictureTest):
    def draft(self, structure, *options):
        draft = configparser.ConfigParser()
        draft.read(self.written("cloth.wif", "weave", "--structure", structure, *options))
        return draft

    def woven(self, draft):
        """What a loom makes of a draft: for each pick, whether it is over each end."""
        lifted = [draft["TIEUP"].get(treadle, "").split(",") for treadle in draft["TREADLING"].values()]
        return [[shaft not in shafts for shaft in draft["THREADING"].values()] for shafts in lifted]

    def test_layers_of_known_weaves(self):
        double = '"<[t t f t] [f t f f] [f t t t] [f f f t]>"'
        for structure, count in {'iter 2 "t f"': 1, TWILL: 1, double: 2, '"t"': 64, "silence": 64}.items():
            self.assertEqual(layers(structure), f"layers: {count}\n")
        self.assertEqual(layers(TWILL, "--ends", 1024, "--picks", 1024), "layers: 1\n")

    def test_any_structure_has_its_layers_and_its_draft(self):
        chance = random.Random(1)
        for _ in range(25):
            ends, picks, bias = chance.randint(1, 7), chance.randint(1, 7), chance.random()
            rows = [[chance.random() < bias for _ in range(ends)] for _ in range(picks)]
            options = ("--ends", ends, "--picks", picks)
            self.assertEqual(layers(structure_of(rows), *options), f"layers: {groups_by_reach(rows)}\n")
            self.assertEqual(self.woven(self.draft(structure_of(rows), *options)), rows)

    def test_a_pick_is_a_cycles_onsets_in_order_and_repeated(self):
        draft = self.draft('cat [rev "t f@3 f", "[~ t, f ~]", silence]', "--ends", 5, "--picks", 3)
        self.assertEqual(["".join("ft"[over] for over in row) for row in self.woven(draft)], ["fftff", "ftftf", "fffff"])

    def test_a_twill_needs_four_shafts_and_keeps_its_colours(self):
        draft = self.draft(TWILL, "--warp", '"<red ~ [blue blue]>"', "--weft", '"lime"')
        self.assertEqual((draft["WIF"]["Version"], draft["WEAVING"]["Shafts"], draft["WEAVING"]["Treadles"]), ("1.1", "4", "4"))
        self.assertEqual((draft["WARP"]["Threads"], draft["WEFT"]["Threads"]), ("32", "32"))
        self.assertEqual((draft["WARP"]["Units"], draft["WEFT"]["Units"]), ("Centimeters", "Centimeters"))
        self.assertEqual({name.upper() for name in draft["CONTENTS"]}, set(draft.sections()) - {"WIF", "CONTENTS"})
        warp, weft = ([draft["COLOR TABLE"][each] for each in draft[f"{name} COLORS"].values()] for name in ("WARP", "WEFT"))
        self.assertEqual(warp, (["255,0,0", "0,0,255", "0,0,255"] * 11)[:32])
        self.assertEqual(weft, ["0,255,0"] * 32)

    @needs("CAIRO")
    def test_each_layer_is_drawn_apart_with_the_top_one_first(self):
        # Even ends and odd picks make a plain weave, over another of odd ends and even picks.
        rows = [[(end // 2 + pick // 2) % 2 == 0 if end % 2 != pick % 2 else end % 2 == 1 for end in range(4)]
                for pick in range(4)]
        picture = Png(self.written("cloth.png", "weave", "--structure", structure_of(rows), "--warp", '"red blue"',
                                   "--weft", '"yellow lime"'))
        for left, colours in ((48, {(1, 0, 0), (0, 1, 0)}), (512, {(0, 0, 1), (1, 1, 0)})):
            self.assertEqual({tuple(int(value > 128) for value in picture.channels(left + 26 * end + 13, 558 + 26 * pick + 13)[:3])
                              for end in range(16) for pick in range(16)}, colours)

    @needs("CAIRO")
    def test_houndstooth_is_houndstooth(self):
        threads = '"black!4 white!4"'
        picture = Png(self.written("cloth.png", "weave", "--structure", TWILL, "--warp", threads, "--weft", threads))

        def darks(left):
            return ["".join(".#"[picture.channels(left + 13 * end + 6.5, 72 + 13 * pick + 6.5)[1] < 128]
                            for end in range(32)) for pick in range(32)]

        self.assertEqual(darks(48), [row * 8 for row in ("##..", "#..#", "..##", ".##.")] * 8)
        tooth = ("######..", "#####..#", "####..##", "####.##.", "..##....", ".##.....", "##......", "#..#....")
        self.assertEqual(darks(512), [row * 4 for row in tooth] * 4)

    @needs("CAIRO")
    def test_the_samples_weave(self):
        samples = sorted((support.ROOT / "samples" / "weaves").glob("*.tidalc"))
        self.assertTrue(samples)
        for sample in samples:
            shown = layers(sample.stem, "--boot", sample, "--warp", "warp", "--weft", "weft", "-o", self.folder / "a.pdf")
            self.assertEqual(shown, f"layers: {2 if sample.stem == 'double' else 1}\n", sample.name)

    def test_faults_and_wrong_calls_write_nothing(self):
        weave = ("weave", "-o", self.folder / "cloth.svg", "--structure")
        self.assert_refused(1, "--structure:1:", *weave, 's "bd"')
        self.assert_refused(1, "--warp:1:2:", *weave, TWILL, "--warp", '"rde"')
        self.assert_refused(1, "--weft:1:1: error: this pattern has no onsets", *weave, TWILL, "--weft", "silence")
        self.assert_refused(1, "too dense", *weave, TWILL, "--ends", 1024, "--picks", 1024)
        self.assert_refused(2, "--ends", *weave, TWILL, "--ends", 0)
        self.assert_refused(2, ".wif", *weave, TWILL, "-o", self.folder / "cloth.txt")
        self.assert_refused(2, "--structure", "weave")


if __name__ == "__main__":
    support.main()
