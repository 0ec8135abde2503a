// What the engine has been told to do, in order of time.
#pragma once

#include "runtime/synth/voice.h"

typedef enum { REQUEST_NOTE, REQUEST_BUS, REQUEST_PANIC } request_kind;

typedef struct {
  request_kind kind;
  double time;
  double due;      // `time`, or later while its sound loads
  uint64_t serial; // counts up in the order of sending
  voice *voice;    // a note's
  size_t bus;
  double value; // for that bus
} request;

enum { MAX_QUEUED_REQUESTS = 4096 };

// Starts as {0}. `order` is a heap of `count` requests, earliest first, and then the unused ones.
typedef struct {
  size_t count, made, displaced;
  request *order[MAX_QUEUED_REQUESTS];
  request requests[MAX_QUEUED_REQUESTS];
} request_queue;

// It must not be full.
void request_queue_add(request_queue *queue, const request *r);

// For a full queue: swaps `r` for one of the latest requests, if that is due after it. What `r`
// then holds is to be dropped, so notes that are nudged far ahead cannot keep the others out.
void request_queue_displace(request_queue *queue, request *r);

// Takes out the earliest request; false if none is due before `time`.
bool request_queue_pop(request_queue *queue, double time, request *taken);
