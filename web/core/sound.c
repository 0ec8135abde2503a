// The sound engine, for the AudioWorklet (web/src/threads/sound.ts).
#include "platform/web.h"
#include "runtime/slots/message_bytes.h"
#include "runtime/synth/engine.h"
#include "web/core/samples.h"

enum { QUANTUM = 128, CHANNELS = 2 }; // frames that Web Audio takes at once

// JavaScript holds no pointer to pass, so these are static.
static engine *playing;
static double frame_rate;

WEB_EXPORT void sound_start(double rate) {
  frame_rate = rate;
  playing = engine_new(&(engine_settings){
      .rate = rate, .speakers = CHANNELS, .outputs = CHANNELS, .samples = samples_source()});
  if (!playing)
    abort();
  // The first synth that is asked for makes the wavetables, which would take too long in a piece.
  const field synth = {"s", FIELD_STRING, .bytes = "sine"};
  engine_send(playing, &(message){INFINITY, .is_onset = true, .count = 1, .fields = &synth});
}

// Takes encoded messages, each after its length as a size_t.
WEB_EXPORT void sound_submit(const char *batch, size_t size) {
  static field fields[MAX_MESSAGE_FIELDS];
  for (const char *at = batch; at < batch + size;) {
    size_t length = 0;
    memcpy(&length, at, sizeof length);
    message m = message_decode(at + sizeof length, fields);
    engine_send(playing, &m);
    at += sizeof length + length;
  }
}

// Gives QUANTUM frames of the left channel, and then of the right. The engine runs ahead by its own
// lag, so that each onset is on the frame of its time.
WEB_EXPORT const float *sound_run(double time) {
  static float frames[CHANNELS][QUANTUM];
  for (int done = 0; done < QUANTUM; done += BLOCK) {
    const block *made = engine_run(playing, time + (done + engine_lag(frame_rate)) / frame_rate);
    for (int side = 0; side < CHANNELS; side++)
      memcpy(&frames[side][done], &made[side], sizeof *made);
  }
  return *frames;
}

// Tells the engine how long the latest stretch of sound took to make, and lets it tidy up.
WEB_EXPORT void sound_note_load(double work_seconds, double sound_seconds) {
  engine_note_load(playing, work_seconds, sound_seconds);
  engine_tidy(playing);
}
