# The dispatcher, MIDI, Link and serial lines.
