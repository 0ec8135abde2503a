// The process that plays the engine on a sound card: tidalc again, under another name.
//
// Once a JACK server has gone, PortAudio can neither close its stream nor open another, and a
// driver may hang or abort at any step. A process can always be ended, and another started.
#pragma once

#define AUDIO_PROCESS_NAME "tidalc-audio"

// Its arguments.
enum {
  CARD_NOTICE = 1, // the least seconds by which orders come ahead
  CARD_WANTED,     // a device's number or a part of its name; empty for the default
  CARD_LOST,       // if not empty, the device that an earlier process played on: no other will do
  CARD_DIRECTORIES // and the rest: where samples are
};

// It reads orders (order.h) from standard input, and writes these to standard output.
typedef struct {
  enum {
    CARD_PLAYS,  // on the device in `text`; said several times a second, while that takes sound
    CARD_FAILED, // to start, for the reason in `text`
    CARD_SAYS,   // a line for the log
  } kind;
  char text[2048];
} card_report;

// It ends when the device is lost, or, after letting the tails ring a little, when its input does.
int audio_process_main(int count, char **words);

// Prints the devices that can play.
void audio_list_devices(void);
