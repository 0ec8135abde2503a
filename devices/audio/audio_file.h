// The outputs behind `render`: the engine's sound as one file, or as a file for each orbit.
#pragma once

#include "runtime/synth/offline.h"

// In stereo, a WAV file cannot hold much more.
enum { AUDIO_FILE_HOURS = 4 };

// Each file is written whole when the output is closed, unless `*succeeded` is false by then. The
// output clears it, after logging why, if it fails. NULL, likewise, if the file cannot be begun.
output *audio_file_output_open(const char *path, const engine_settings *settings, bool *succeeded);

// The same for stems: `orbit-N.wav` in a folder, for each orbit that makes a sound. They are
// equally long, and their sum is the mix before its last limiter.
output *audio_stems_output_open(const char *folder, const engine_settings *settings,
                                bool *succeeded);
