// The process that plays the engine on an audio device: tidalc again, under another name.
//
// Once a JACK server has gone, PortAudio can neither close its stream nor open another, and a
// driver may hang or abort at any step. A process can always be ended, and another started.
#pragma once

#include "runtime/slots/output.h"

#define AUDIO_PROCESS_NAME "tidalc-audio"

// Its arguments.
enum {
  AUDIO_WANTED = 1, // a device's number or a part of its name; empty for the default
  AUDIO_LOST,       // if not empty, the device that an earlier process played on: no other will do
  AUDIO_BUFFER,     // seconds; 0 to choose by the device
  AUDIO_SPEAKERS,   // this and the next are as in engine_settings
  AUDIO_OUTPUTS,
  AUDIO_DIRECTORIES // and the rest: where samples are
};

// It reads messages (message_pipe.h) from standard input, and writes them to standard output. Apart
// from events, each is a command: one string field, with no onset.

// To the process:
#define COMMAND_RECORD " record"   // to the file of that name, from `time` on; "" to stop
#define COMMAND_SAMPLES " samples" // adds a directory

// From it:
#define REPORT_PLAYING                                                                             \
  " playing" // on that device, with `time` as its lookahead; said again and again
#define REPORT_FAILED " failed" // to start, for that reason
#define REPORT_LOG " log"       // a line for the log

enum { AUDIO_MAX_LOG_BYTES = 2048 };

// False if it was not written.
bool audio_write_command(int descriptor, const char *command, const char *text, double time);

// It ends when the device is lost, or, after letting the tails ring a little, when its input does.
int audio_process_main(int count, char **words);

// Prints the devices that can play.
void audio_list_devices(void);
