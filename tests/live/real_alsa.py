"""MIDI on a real ALSA sequencer. scripts/check-alsa runs this in a machine that has one."""
import signal
import subprocess
import time

import support
from support.osc import wait_for
from support.playing import PlayingTest
from support.usb_midi import Interface

QUIET = ("--out=none", "--control=off", "--cps=1", "--latency=0.3")  # the emulated processor is slow
SYNTH = "--midi=synth=DR-880"
SYSEX = 'midicmd "sysex" # array (pure (take 6000 (cycle [0..99])))'
WHOLE = b"\xf0" + bytes(range(100)) * 60 + b"\xf7"
PULSE, START, STOP = b"\xf8", b"\xfa", b"\xfc"
usb = Interface()


def keys_down(data):
    down = set()
    for status, key in zip(data[::3], data[1::3]):
        if status == 0x90:
            down.add(key)
        elif status == 0x80:
            down.discard(key)
        elif (status, key) == (0xB0, 123):
            down.clear()
    return down


class RealAlsa(PlayingTest):
    def setUp(self):
        usb.plug_in()
        self.addCleanup(usb.unplug)
        usb.received.clear()

    def spawn(self, *command, **more):
        process = self.enterContext(subprocess.Popen(command, **more))
        self.addCleanup(process.terminate)
        return process

    def connect(self, source, goal):
        wait_for(lambda: subprocess.run(["aconnect", source, goal], capture_output=True).returncode == 0, "aconnect")

    def settled(self):
        """All that the cable has carried, once it is idle."""
        count = -1
        while count != len(usb.received):
            count = len(usb.received)
            time.sleep(0.5)
        return bytes(usb.received)

    def play(self, code, *options):
        done = support.tidalc(*QUIET, *options, "-e", code)
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        return self.settled()

    def wait_for_notes(self):
        before = usb.received.count(0x90)
        wait_for(lambda: usb.received.count(0x90) > before + 2, "notes")

    def test_devices_lists_the_ports(self):
        outputs, inputs = support.output_of("devices").split("MIDI inputs:")
        for listed in (outputs, inputs):
            self.assertIn(f"  DR-880:DR-880 MIDI 1 {usb.client()}:0\n", listed)

    def test_notes_and_clock(self):
        data = self.play('d1 $ n "0 4" # s "synth"', SYNTH, "--midi-clock-out=DR-880", "--cycles=2")
        self.assertEqual(data.count(PULSE), 192)
        self.assertEqual(data.replace(PULSE, b"").replace(START, b"").hex(), "f20000" + "903c32803c32904032804032" * 2 + "fc")

    def test_aseqdump_hears_the_virtual_port_and_the_last_note_ends(self):
        player = self.player(*QUIET)
        player.run('d1 $ n "7" # s "midi" # sustain 99')
        wait_for(lambda: "'tidalc'" in subprocess.check_output(["aconnect", "-i"], text=True), "the port")
        dump = self.spawn("aseqdump", "-p", "tidalc", stdout=subprocess.PIPE, text=True)
        next(line for line in dump.stdout if "Note on" in line and "note 67, velocity 50" in line)
        player.process.send_signal(signal.SIGTERM)
        player.finish()
        dump.terminate()
        self.assertIn("Note off", [line for line in dump.stdout if "Note" in line][-1])

    def test_a_long_sysex_arrives_whole_beside_notes_and_a_clock_that_spells_the_port_otherwise(self):
        data = self.play(f'd1 $ stack [slow 9 $ {SYSEX}, n "~ 0 0 0"] # s "synth"', SYNTH, "--midi-clock-out=880", "--cycles=3")
        self.assertEqual(data.count(PULSE), 288)
        self.assertLess(data.index(b"\xf2"), data.index(START))
        self.assertEqual(data.replace(PULSE, b"").replace(START, b""), b"\xf2\0\0" + WHOLE + bytes.fromhex("903c32803c32") * 9 + STOP)

    def test_the_exit_waits_for_a_long_sysex(self):
        self.assertEqual(self.play(f'once $ {SYSEX} # s "synth"', SYNTH), WHOLE)

    def test_a_long_sysex_arrives_whole_through_the_virtual_port(self):
        player = self.player(*QUIET)
        player.run('once $ ccn 1 # ccv 1 # s "midi"')
        self.connect("tidalc", "DR-880")
        player.run(f'once $ {SYSEX} # s "midi"')
        player.finish()
        self.assertIn(WHOLE, self.settled())

    def test_amidi_receives_a_long_sysex(self):
        path = self.file("", "dump.syx")
        amidi = self.spawn("amidi", "-p", "hw:0,0", "-r", path, "-t", "4", stdout=subprocess.DEVNULL)
        self.play(f'once $ {SYSEX} # s "synth"', "--midi=synth=VirMIDI 0-0")
        amidi.wait()
        self.assertEqual(path.read_bytes(), WHOLE)

    def test_what_a_cable_carries_arrives_with_no_warning(self):
        self.assertEqual(self.play('d1 $ n "0*400" # s "synth"', SYNTH, "--cycles=3").hex(), "903c32803c32" * 1200)

    def test_more_than_that_gets_a_warning_and_hush_and_the_exit_still_end_every_note(self):
        player = self.player(*QUIET, SYNTH)
        for stop in (lambda: player.run("hush"), player.finish):
            usb.received.clear()
            player.run('d1 $ n (fast 16 $ run 60) # s "synth" # legato 30')
            wait_for(lambda: len(usb.received) > 9000, lambda: f"a flood: {player.errors}")
            stop()
            self.assertEqual(keys_down(self.settled()), set())
        self.assertIn("more than a MIDI cable carries", player.errors)

    def test_controllers_from_the_device_and_from_aplaymidi(self):
        song = self.file("", "knob.mid")
        support.output_of("render", "-e", 'd1 $ ccn 7 # ccv 127 # s "midi"', "--cycles=1", "-o", song)
        player = self.player(*QUIET, SYNTH, "--midi-in=DR-880", "--midi-in=Through")
        player.run('d1 $ n (segment 8 $ 12 * cN 0 "74" + 24 * cN 0 "7") # s "synth"')
        usb.send(0xB0, 74, 127)
        wait_for(lambda: b"\x90\x48" in usb.received, "the first controller")
        subprocess.run(["aplaymidi", "-d", "0", "-p", "Midi Through", song], check=True)
        wait_for(lambda: b"\x90\x60" in usb.received, "the second controller")

    def test_it_follows_a_clock(self):
        follower = self.player(*QUIET, SYNTH, "--midi-clock-in=Through")
        follower.run('d1 $ n (run 4) # s "synth"')
        self.play("setcps 0.5", "--midi-clock-out=Through", "--cycles=3")
        self.assertEqual([key for status, key in zip(usb.received[::3], usb.received[1::3]) if status == 0x90][:12], [60, 61, 62, 63] * 3)

    def test_a_device_that_returns_unseen_or_under_another_number_plays_and_is_heard(self):
        name = f"DR-880 MIDI 1 {usb.client()}:0"
        player = self.player(*QUIET, f"--midi=synth={name}", f"--midi-in={name}")
        player.run('d1 $ n (segment 8 $ cN 0 "note") # s "synth"')
        self.wait_for_notes()

        def check(key):
            self.wait_for_notes()
            wait_for(lambda: usb.send(0x91, key, 99) or bytes([0x90, key]) in usb.received, f"key {key}: {player.errors}")

        # tidalc is stopped meanwhile, so it never sees the device missing.
        player.process.send_signal(signal.SIGSTOP)
        usb.unplug()
        usb.plug_in()
        player.process.send_signal(signal.SIGCONT)
        check(70)

        number = usb.client()
        usb.unplug()
        subprocess.run(["modprobe", "snd-dummy"], check=True)  # takes the card's number
        self.addCleanup(subprocess.run, ["rmmod", "snd-dummy"], check=True)
        usb.plug_in()
        self.assertNotEqual(usb.client(), number)
        check(71)

    def test_a_device_returns_while_a_monitor_is_also_connected(self):
        player = self.player(*QUIET, SYNTH)
        player.run('d1 $ n "0*8" # s "synth"')
        self.connect(f"tidalc-{player.process.pid}-", "Midi Through")
        player.process.send_signal(signal.SIGSTOP)
        usb.unplug()
        usb.plug_in()
        player.process.send_signal(signal.SIGCONT)
        self.wait_for_notes()


support.main()
