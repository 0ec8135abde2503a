"""`tidalc sounds add` and `sounds remove`, with folders and local git repositories."""
import os
import subprocess

import support
from support.features import needs
from support.home import HomeCase


@needs("SNDFILE")
class Packs(HomeCase):
    def commit(self, name):
        for words in (["init", "-q"], ["add", "."], ["commit", "-qm", "Samples"]):
            subprocess.run(["git", "-c", "user.name=Test", "-c", "user.email=test@example.org", *words],
                           cwd=self.home / name, env=self.env, check=True)
        return f"file://{self.home / name}"

    def succeed(self, *arguments):
        done = self.tidalc("sounds", *arguments)
        self.assertEqual((done.returncode, done.stdout), (0, ""), done.stderr)
        return done.stderr

    def refuse(self, *arguments):
        done = self.tidalc("sounds", *arguments)
        self.assertEqual(done.returncode, 1, done.stderr)
        return done.stderr

    def files(self):
        return sorted(str(path.relative_to(self.packs)) for path in self.packs.rglob("*") if not path.is_dir())

    def test_a_folder_is_copied_played_and_removed(self):
        self.tick("my kit/thud/0.wav", 0.5)
        (self.home / "my kit/loop").symlink_to(".")
        self.succeed("add", "my kit/")
        self.assertEqual(self.listed("my_kit"), {"thud": ["1", "pack my_kit"]})
        self.assertEqual(self.levels('s "thud"'), [0.5])
        self.assertIn("already", self.refuse("add", "my kit"))
        self.succeed("remove", "my_kit")
        self.assertEqual(os.listdir(self.packs), [])
        self.assertTrue((self.home / "my kit/thud/0.wav").exists())

    def test_a_repository_gives_only_its_samples_and_credits(self):
        self.tick("a;touch x/thud/0.wav")
        for name in ("LICENSE", "install.sh"):
            (self.home / "a;touch x" / name).write_text("text")
        (self.home / "private").write_text("mine")
        (self.home / "a;touch x/.tidalc-pack").symlink_to(self.home / "private")
        (self.home / "a;touch x/home").symlink_to(self.home)
        self.succeed("add", self.commit("a;touch x"))
        self.assertEqual(self.files(), ["a_touch_x/.tidalc-pack", "a_touch_x/LICENSE", "a_touch_x/thud/0.wav"])
        self.assertEqual((self.home / "private").read_text(), "mine")
        self.assertFalse((self.home / "x").exists())

    def test_dirt_is_fetched_from_its_address_and_other_packs_hide_it(self):
        self.tick("mirror/birds/0.wav", 0.2)
        self.env.update(GIT_CONFIG_COUNT="1", GIT_CONFIG_KEY_0=f"url.{self.commit('mirror')}.insteadOf",
                        GIT_CONFIG_VALUE_0="https://github.com/tidalcycles/Dirt-Samples.git")
        self.assertIn("`tidalc sounds add dirt`", self.render('s "birds"')[1])
        self.succeed("add", "dirt")
        self.assertEqual(self.levels('s "birds"'), [0.2])
        self.tick("best/birds/0.wav", 0.6)
        self.succeed("add", "best")
        self.assertEqual(self.levels('s "birds birds" # bank "best dirt"'), [0.6, 0.2])
        self.assertEqual(self.levels('s "birds"'), [0.6])

    def test_a_failure_leaves_nothing(self):
        (self.home / "empty").mkdir()
        (self.packs / ".adding empty 1/pack").mkdir(parents=True)  # as after Ctrl-C
        self.assertIn("has no WAV", self.refuse("add", "empty"))
        self.assertIn("could not download", self.refuse("add", f"file://{self.home}/missing"))
        self.assertIn("not a folder", self.refuse("add", "missing"))
        self.env["PATH"] = str(self.home)
        self.assertIn("cannot run git", self.refuse("add", f"file://{self.home}/empty"))
        self.assertEqual(os.listdir(self.packs), [])

    def test_format_1_is_removed_but_not_what_the_user_added(self):
        for name in ("old/a/0.wav", "old/a/mine.wav", "old/b/0.wav", "by_hand/a/0.wav"):
            self.tick(self.packs / name)
        self.tick("outside/0.wav")
        (self.packs / "old/c").symlink_to(self.home / "outside")
        (self.packs / "old/.tidalc-pack").write_text("tidalc pack 1\nfile ./a/0.wav\nfile ./b/0.wav\nfile ./c/0.wav\n")
        self.assertIn("kept", self.succeed("remove", "old"))
        self.assertIn("left alone", self.refuse("remove", "by_hand"))
        for name in ("..", "../packs", "", "nothing"):
            self.assertIn("no pack", self.refuse("remove", name))
        self.assertEqual(self.files(), ["by_hand/a/0.wav", "old/a/mine.wav"])
        self.assertTrue((self.home / "outside/0.wav").exists())


support.main()
