// The primitives under the stream commands: slots, the clock and the shared state.
#include "platform/console.h"
#include "runtime/base/decimal.h"
#include "runtime/base/utf8.h"
#include "runtime/pattern/build.h"
#include "runtime/scheduler/change.h"
#include "runtime/value/buffer.h"
#include "stdlib/primitives.h"
#include "stdlib/stream/stream.h"

value from_stream(int number) {
  static const constructor stream_constructor = {.name = "Stream", .arity = 1};
  return data_new(&stream_constructor, (value[]){from_int(number)});
}

static symbol to_symbol(value string) { return symbol_of(to_text(string)->bytes); }

static symbol to_id(value id) { return to_symbol(to_data(id)->fields[0]); }

static value chosen_stream(value *arguments) {
  (void)arguments;
  return from_stream(CHOSEN_STREAM);
}

// ---- Slots ----

static value add_orbit(const void *data, arena *from, value item) {
  const controls *values = to_controls(item);
  symbol key = SYMBOL("orbit");
  if (controls_find(values, key))
    return item;
  return from_controls(controls_with(from, values, key, from_int(*(const int *)data)));
}

// The same as `(|< orbit n)` for a channel's pattern, at a fraction of the cost.
static value on_orbit(value *arguments) {
  static const int orbits[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11};
  const char *name = to_id(arguments[0]);
  for (size_t i = 0; i < sizeof orbits / sizeof *orbits; i++)
    if (strcmp(name, string_format("%zu", i + 1)) == 0)
      return from_pattern(pattern_map(add_orbit, &orbits[i], to_pattern(arguments[1])));
  return arguments[1];
}

static value replace(value *arguments) {
  change_set(sequencer_current(), to_stream(arguments[0]), to_id(arguments[1]),
             to_pattern(arguments[2]));
  return value_unit();
}

static value transition(value *arguments) {
  change_transition(sequencer_current(), to_stream(arguments[0]), to_id(arguments[3]),
                    to_pattern(arguments[4]), arguments[2], to_bool(arguments[1]));
  return value_unit();
}

static value edit_stream(edit_kind kind, value stream, symbol name) {
  change_edit(sequencer_current(), (edit){kind, to_stream(stream), name});
  return value_unit();
}

static value mute(value *a) { return edit_stream(EDIT_MUTE, a[0], to_id(a[1])); }
static value unmute(value *a) { return edit_stream(EDIT_UNMUTE, a[0], to_id(a[1])); }
static value solo(value *a) { return edit_stream(EDIT_SOLO, a[0], to_id(a[1])); }
static value unsolo(value *a) { return edit_stream(EDIT_UNSOLO, a[0], to_id(a[1])); }
static value silence(value *a) { return edit_stream(EDIT_SILENCE, a[0], to_id(a[1])); }
static value mute_all(value *a) { return edit_stream(EDIT_MUTE, a[0], NULL); }
static value unmute_all(value *a) { return edit_stream(EDIT_UNMUTE, a[0], NULL); }
static value unsolo_all(value *a) { return edit_stream(EDIT_UNSOLO, a[0], NULL); }
static value use_stream(value *a) { return edit_stream(EDIT_CHOOSE, a[0], NULL); }

static value hush(value *arguments) {
  change_hush(sequencer_current(), to_stream(arguments[0]));
  return value_unit();
}

static value all(value *arguments) {
  change_all(sequencer_current(), to_stream(arguments[0]), force(arguments[1]));
  return value_unit();
}

static value play_once(value *arguments) {
  change_once(sequencer_current(), to_stream(arguments[1]), to_pattern(arguments[2]),
              to_bool(arguments[0]));
  return value_unit();
}

enum { STATUS_COLUMNS = 14, MAX_CODE_COLUMNS = 62 };

// Adds the start of some code, on one line.
static void add_excerpt(buffer *out, const char *code) {
  for (int columns = 0; *code;) {
    if (!continues_character(*code) && columns++ == MAX_CODE_COLUMNS) {
      buffer_add_string(out, "...");
      return;
    }
    size_t spaces = strspn(code, " \t\n");
    buffer_add(out, spaces ? " " : code, 1);
    code += spaces ? spaces : 1;
  }
}

// A program that reads a pipe gets Tidal's listing. A terminal also gets each slot's code.
static value list(value *arguments) {
  int number = to_stream(arguments[0]);
  const slot_table *latest = change_get_slot_table(sequencer_current(), &number);
  bool has_solo = slot_table_has_solo(latest, number);
  bool shows_code = console_is_terminal(CONSOLE_OUTPUT);
  buffer lines = {0};
  for (size_t i = 0; i < latest->slot_count; i++) {
    const slot *each = &latest->slots[i];
    if (each->stream != number)
      continue;
    const char *status = slot_is_audible(each, has_solo)
                             ? string_format("%s%s", each->name, has_solo ? " - solo" : "")
                             : string_format("(%s)%s", each->name, has_solo ? "" : " - muted");
    const slot_version *playing = history_playing(each->history);
    if (shows_code && playing && playing->where.source) {
      buffer_printf(&lines, "%-*s ", STATUS_COLUMNS - 1, status);
      add_excerpt(&lines, place_text(playing->where));
    } else {
      buffer_add_string(&lines, status);
    }
    buffer_add_string(&lines, "\n");
  }
  log_sanitise(lines.bytes, lines.length);
  return text_of(buffer_string(&lines));
}

// ---- The clock, which all streams share ----

static value nudge_all(value *arguments) {
  change_edit(sequencer_current(),
              (edit){EDIT_NUDGE, to_stream(arguments[0]), .nudge = to_double(arguments[1])});
  return value_unit();
}

static value set_cycle(value *arguments) {
  change_cycle(sequencer_current(), to_rational(arguments[1]));
  return value_unit();
}

static value set_cps(value *arguments) {
  change_cps(sequencer_current(), rational_to_double(to_rational(arguments[1])));
  return value_unit();
}

// The number as it would be written, so that a tempo of 0.575 reads back as 23/40.
static value as_written(double number) {
  char digits[DECIMAL_SIZE];
  decimal_format(digits, number);
  rational exact = rational_whole(0);
  rational_parse(digits, strlen(digits), &exact);
  return from_rational(exact);
}

static value get_cps(value *arguments) {
  (void)arguments;
  return as_written(change_get_cps(sequencer_current()));
}

static value get_now(value *arguments) {
  (void)arguments;
  return from_rational(change_get_cycle(sequencer_current()));
}

static value beats_per_cycle(value *arguments) {
  return as_written(
      change_get_routing(sequencer_current(), to_stream(arguments[0]))->metre.beats_per_cycle);
}

static value turn_link(value *arguments) {
  change_link(sequencer_current(), to_bool(arguments[0]));
  return value_unit();
}

// ---- State ----

static value as_control(const void *data, arena *from, value item) {
  (void)data, (void)from;
  return control_value(item);
}

static value set_state(value *arguments) {
  const pattern *values = pattern_map(as_control, NULL, to_pattern(arguments[2]));
  change_state(sequencer_current(), to_symbol(arguments[1]), from_pattern(values));
  return value_unit();
}

static value get_state(value *arguments) {
  value found;
  return change_get_state(sequencer_current(), to_symbol(arguments[1]), &found) ? maybe_just(found)
                                                                                : maybe_nothing();
}

const primitive stream_primitives[] = {
    {"tidal", 0, chosen_stream},
    {"useStream", 2, use_stream},
    {"onOwnOrbit", 2, on_orbit},
    {"streamReplace", 4, replace},
    {"startTransition", 6, transition},
    {"streamMute", 3, mute},
    {"streamUnmute", 3, unmute},
    {"streamSolo", 3, solo},
    {"streamUnsolo", 3, unsolo},
    {"streamSilence", 3, silence},
    {"streamMuteAll", 2, mute_all},
    {"streamUnmuteAll", 2, unmute_all},
    {"streamUnsoloAll", 2, unsolo_all},
    {"streamHush", 2, hush},
    {"streamAll", 3, all},
    {"playOneCycle", 4, play_once},
    {"slotListing", 2, list},
    {"streamNudgeAll", 3, nudge_all},
    {"streamSetCycle", 3, set_cycle},
    {"streamSetCPS", 3, set_cps},
    {"exactCps", 1, get_cps},
    {"exactNow", 1, get_now},
    {"beatsInCycle", 2, beats_per_cycle},
    {"turnLink", 2, turn_link},
    {"streamSet", 4, set_state},
    {"streamGet", 3, get_state},
    {0},
};
