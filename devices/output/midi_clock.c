// Sending MIDI clock. It follows the timeline and not the patterns, so `hush` does not stop it.
#include "devices/output/midi.h"

#include <math.h>
#include <stdlib.h>

#include "platform/clock.h"
#include "runtime/base/log.h"

// At this tempo, the pulses alone use all of a MIDI cable's rate.
static const double max_cps = 32;

// Rounding must not move a pulse across the edge of a slice, or a start off its sixteenth.
static const double time_tolerance = 1e-7, pulse_tolerance = 1e-4;

// A song position is sent this early, so that a long sysex on the same beat does not delay it.
static const double position_lead = 0.001;

typedef struct {
  output base;
  midi_port *port;
  double offset;
  sequencer *live;
  double beats_per_cycle; // as of the latest tempo
  tempo timeline;         // in cycles of four beats; its cps is 0 while no pulses are wanted
  double next_pulse;      // counted from cycle 0
  double last_time;       // of the last posted message; no later one may be due before it
  bool is_running;        // as far as the other end has been told
} clock_output;

static void post(clock_output *out, double time, const uint8_t *bytes, size_t length) {
  out->last_time = fmax(out->last_time, time);
  midi_port_post(out->port, out->last_time + out->offset, bytes, length);
}

static void post_start(clock_output *out, double time) {
  // Positions wrap after 1,024 bars, which keeps the place within the bar.
  double positions = MIDI_MAX_WIDE_VALUE + 1,
         sixteenth = out->next_pulse / MIDI_PULSES_PER_POSITION;
  int position = (int)(sixteenth - positions * floor(sixteenth / positions));
  post(out, time - position_lead,
       (uint8_t[]){MIDI_SONG_POSITION, position & MIDI_MAX_VALUE, position >> 7}, 3);
  post(out, time, (uint8_t[]){position == 0 ? MIDI_START : MIDI_CONTINUE}, 1);
  out->is_running = true;
}

static void post_stop(clock_output *out, double time) {
  if (out->is_running)
    post(out, time, (uint8_t[]){MIDI_STOP}, 1);
  out->is_running = false;
}

// A song position counts sixteenth notes, so the pulses wait for the next sixteenth.
static void start_from(clock_output *out, double cycle) {
  double pulse = cycle * MIDI_PULSES_PER_CYCLE - pulse_tolerance;
  out->next_pulse = ceil(pulse / MIDI_PULSES_PER_POSITION) * MIDI_PULSES_PER_POSITION;
}

static double next_time(const clock_output *out) {
  return tempo_time_of(out->timeline, out->next_pulse / MIDI_PULSES_PER_CYCLE);
}

static void advance(output *self, double until) {
  clock_output *out = (clock_output *)self;
  double now = clock_now();
  if (out->timeline.cps > 0 && next_time(out) < now - SEQUENCER_CATCH_UP) {
    post_stop(out, now);
    start_from(out, tempo_cycle_at(out->timeline, now));
  }
  while (out->timeline.cps > 0) {
    double time = next_time(out);
    if (!(time < until - time_tolerance))
      return;
    if (!out->is_running)
      post_start(out, time);
    post(out, time, (uint8_t[]){MIDI_PULSE}, 1);
    out->next_pulse++;
  }
}

static void set_tempo(output *self, tempo now, bool jumped) {
  static const double last_countable_cycle = 1e12;
  clock_output *out = (clock_output *)self;
  advance(self, now.time);
  double beats = sequencer_metre(out->live).beats_per_cycle;
  jumped |= beats != out->beats_per_cycle;
  out->beats_per_cycle = beats;
  now = tempo_recount(now, beats, BEATS_PER_CYCLE);
  bool starts_afresh = jumped || out->timeline.cps <= 0;
  out->timeline = now;
  if (now.cps > max_cps)
    log_warning_once("MIDI clock stops while cps is above %g", max_cps * BEATS_PER_CYCLE / beats);
  if (now.cps > max_cps || !(fabs(now.cycle) < last_countable_cycle))
    out->timeline.cps = 0;
  if (jumped || out->timeline.cps <= 0)
    post_stop(out, now.time);
  if (starts_afresh)
    start_from(out, now.cycle);
}

static void close_output(output *self) {
  // Pulses are posted a little ahead, and none may follow the stop.
  static const double longest_wait = 0.5;
  clock_output *out = (clock_output *)self;
  double now = clock_now();
  out->last_time = fmin(out->last_time, now + longest_wait);
  post_stop(out, now);
  clock_sleep_until(out->last_time + out->offset);
  midi_port_close(out->port);
  free(out);
}

output *midi_clock_output_new(midi_port *port, double offset, sequencer *live) {
  static const output_type type = {
      .set_tempo = set_tempo, .advance = advance, .close = close_output};
  clock_output *out = malloc(sizeof *out);
  if (!out)
    return NULL;
  *out = (clock_output){{&type}, port, offset, live};
  return &out->base;
}
