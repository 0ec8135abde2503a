// The output behind `render -o song.mid`: a track a slot, four beats a cycle, and a tempo map.
#pragma once

#include "runtime/slots/output.h"

// Closing the output writes the file whole, and sets `*succeeded`; the reason for a failure is
// logged. A caller whose render has failed sets `*succeeded` to false before closing, and then
// nothing is written. NULL, with the reason logged, if this build cannot write MIDI files.
output *midi_file_output_open(const char *path, bool *succeeded);
