// Orders: what a message asks of the engine, in a form that can be sent to another process.
#pragma once

#include <limits.h>

#include "runtime/synth/request_queue.h"

// A note whose time is not finite is not played, but its sound is loaded.
typedef struct {
  cue cue;                  // as yet with no serial and no claim
  char sound[NAME_MAX + 1]; // a note's
} request;

#define REQUESTS_LEFT_OUT "the sound engine cannot keep up, and is leaving notes out"

typedef void request_handler(void *target, const request *next);

// Gives the message's note or panic, if it has one, and then a value for each of its buses.
void requests_of(const message *m, request_handler *take, void *target);
