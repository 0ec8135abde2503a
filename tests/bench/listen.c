// Measures the listener beside the published method: `listen [TAKES [CHANNEL]]` prints Markdown
// tables. With channel 9, the takes are played as drums.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "tests/support/takes.h"

#include "runtime/midi/drums.h"

#define USUAL .jitter = 0.01, .drift = 0.04

static const struct {
  const char *name;
  take_style style;
} rows[] = {
    {"no jitter", {.drift = 0.04}},
    {"5 ms jitter", {.jitter = 0.005, .drift = 0.04}},
    {"10 ms jitter", {USUAL}},
    {"15 ms jitter", {.jitter = 0.015, .drift = 0.04}},
    {"20 ms jitter", {.jitter = 0.02, .drift = 0.04}},
    {"25 ms jitter", {.jitter = 0.025, .drift = 0.04}},
    {"30 ms jitter", {.jitter = 0.03, .drift = 0.04}},
    {"swing 55:45", {USUAL, .swing = 0.1}},
    {"swing 60:40", {USUAL, .swing = 0.2}},
    {"swing 67:33", {USUAL, .swing = 1.0 / 3}},
    {"5% dropped", {USUAL, .dropped = 0.05}},
    {"10% dropped", {USUAL, .dropped = 0.1}},
    {"5% added", {USUAL, .added = 0.05}},
    {"10% added", {USUAL, .added = 0.1}},
    {"5% dropped, 5% added", {USUAL, .dropped = 0.05, .added = 0.05}},
    {"20 notes of noodling first", {USUAL, .random_prefix = 20}},
    {"no neighbouring steps", {USUAL, .is_spaced = true}},
    {"64 onsets", {USUAL, .onsets = 64}},
    {"256 onsets", {USUAL, .onsets = 256}},
    {"256 onsets, 2% dropped, 2% added", {USUAL, .onsets = 256, .dropped = 0.02, .added = 0.02}},
};

static void print_accuracy(const char *name, take_style style, int takes) {
  double right = 0, wrong = 0, aligned = 0, repeats = 0, changed = 0, published = 0;
  for (int seed = 0; seed < takes; seed++) {
    take_result result = take_play(METHOD_TRACKING, style, seed);
    right += result.is_right;
    wrong += result.is_found && !result.is_right;
    aligned += result.is_aligned;
    repeats += result.is_right ? result.repeats : 0;
    changed += result.is_right && result.changes > 0;
    published += take_play(METHOD_PUBLISHED, style, seed).is_right;
  }
  double percent = 100.0 / takes;
  printf("| %s | %.1f | %.1f | %.1f | %.1f | %.1f | %.1f |\n", name, right * percent,
         aligned * percent, wrong * percent, changed * percent, repeats / fmax(right, 1),
         published * percent);
  fflush(stdout);
}

static void print_false_finds(int takes, int channel) {
  int found[2] = {0};
  for (int seed = 0; seed < takes; seed++)
    for (int method = METHOD_TRACKING; method <= METHOD_PUBLISHED; method++)
      found[method] +=
          take_play(method, (take_style){.random_notes = 300, .channel = channel}, seed).is_found;
  printf("\nOf %d takes of 300 random notes, a figure is found in %d (published: %d).\n", takes,
         found[METHOD_TRACKING], found[METHOD_PUBLISHED]);
}

static void print_time(const char *name, take_style style) {
  double seconds = 0, notes = 0, slowest = 0;
  style.replays = 2;
  for (int seed = 0; seed < 4; seed++) {
    take_result result = take_play(METHOD_TRACKING, style, seed);
    seconds += result.seconds;
    notes += result.notes;
    slowest = fmax(slowest, result.slowest);
  }
  printf("| %s | %.2f | %.2f |\n", name, 1000 * seconds / notes, 1000 * slowest);
}

int main(int count, char **arguments) {
  int takes = count > 1 ? (int)strtol(arguments[1], NULL, 10) : 400;
  int channel = count > 2 ? (int)strtol(arguments[2], NULL, 10) : 0;
  puts("| Take | Right | Step 0 too | Wrong | Not kept | Repeats | Published: right |");
  puts("|---|---|---|---|---|---|---|");
  for (size_t i = 0; i < sizeof rows / sizeof *rows; i++) {
    take_style style = rows[i].style;
    style.channel = channel;
    print_accuracy(rows[i].name, style, style.onsets ? takes / 20 + 1 : takes);
  }
  print_false_finds(takes / 2, channel);
  puts("\n| Playing | Mean, ms a note | Slowest note, ms |\n|---|---|---|");
  print_time("8 to 16 steps", (take_style){USUAL});
  print_time("256 onsets", (take_style){USUAL, .onsets = 256});
  print_time("256 onsets, 2% dropped", (take_style){USUAL, .onsets = 256, .dropped = 0.02});
  print_time("2,500 random notes", (take_style){.random_notes = 2500});
  print_time("2,500 random drum notes",
             (take_style){.random_notes = 2500, .channel = MIDI_DRUM_CHANNEL});
  return 0;
}
