// Following MIDI clock. The count of pulses gives the position. The timeline jumps only on a Start
// or a song position. Otherwise it runs a little fast or slow until it matches the pulses.
#include "devices/input/midi_clock.h"

#include <math.h>

// A longer gap means that the cable was unplugged, and the timeline has run on by itself.
static const double max_gap_seconds = 2;

// A difference in position is corrected over about this many cycles.
static const double correction_cycles = 0.2;

// Pulses closer than this, in seconds, are a burst after a stall. It equals 2,500 bpm.
static const double min_period = 0.001;

static double cycle_of(int64_t pulse) { return (double)pulse / MIDI_PULSES_PER_CYCLE; }

// False while there is too little data to fit.
static bool measure(clock_follower *follower, pulse_fit *fit) {
  if (follower->history.count < PULSES_TO_FIT)
    return false;
  *fit = pulse_history_fit(&follower->history);
  if (fit->period < min_period)
    return false;
  follower->cps = 1 / (fit->period * MIDI_PULSES_PER_CYCLE);
  return true;
}

static bool steer(clock_follower *follower, double time, int64_t pulse) {
  pulse_fit fit;
  if (!measure(follower, &fit))
    return false;
  double cycle = tempo_cycle_at(follower->timeline, time);
  double behind = tempo_cycle_at((tempo){fit.latest, cycle_of(pulse), follower->cps}, time) - cycle;
  double pace = fmin(fmax(1 + behind / correction_cycles, 0.25), 2);
  follower->timeline = (tempo){time, cycle, follower->cps * pace};
  return true;
}

static void begin(clock_follower *follower, double time) {
  // Many clocks pulse while stopped. Those pulses are used, unless Start changed their phase.
  pulse_fit fit;
  if (measure(follower, &fit) && fabs(time - fit.latest - fit.period) > fit.tolerance)
    follower->history.count = 0;
  follower->transport = CLOCK_RUNNING;
  follower->timeline = (tempo){time, cycle_of(follower->next_pulse), follower->cps};
}

static bool hear_pulse(clock_follower *follower, double time) {
  pulse_history *history = &follower->history;
  if (history->count > 0 && time - history->times[history->count - 1] > max_gap_seconds) {
    history->count = 0;
    if (follower->transport == CLOCK_RUNNING)
      follower->next_pulse =
          llround(tempo_cycle_at(follower->timeline, time) * MIDI_PULSES_PER_CYCLE);
  }
  bool begins = follower->transport == CLOCK_STARTING ||
                (follower->transport == CLOCK_UNKNOWN && history->count >= 2 * PULSES_TO_FIT);
  if (begins)
    begin(follower, time);
  pulse_history_add(history, time);
  if (follower->transport != CLOCK_RUNNING)
    return false;
  int64_t pulse = follower->next_pulse++;
  return begins || (pulse % MIDI_PULSES_PER_POSITION == 0 && steer(follower, time, pulse));
}

bool clock_follower_hear(clock_follower *follower, midi_arrival heard) {
  bool is_running = follower->transport == CLOCK_RUNNING;
  switch (heard.bytes[0]) {
  case MIDI_PULSE:
    follower->history.grain = heard.grain;
    return hear_pulse(follower, heard.time);
  case MIDI_START:
    follower->next_pulse = 0;
    follower->transport = CLOCK_STARTING;
    return false;
  case MIDI_CONTINUE:
    follower->transport = is_running ? CLOCK_RUNNING : CLOCK_STARTING;
    return false;
  case MIDI_STOP:
    follower->transport = CLOCK_STOPPED;
    follower->timeline = (tempo){heard.time, cycle_of(follower->next_pulse), 0};
    return true;
  case MIDI_SONG_POSITION:
    if (heard.length == 3) {
      follower->next_pulse = (heard.bytes[2] << 7 | heard.bytes[1]) * MIDI_PULSES_PER_POSITION;
      follower->transport = is_running ? CLOCK_STARTING : follower->transport;
    }
    return false;
  default:
    return false;
  }
}
