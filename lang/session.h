// A session: the definitions made so far, and the running of statements and scripts among them.
// Only the evaluator thread may use it. These functions report their own errors.
#pragma once

#include "lang/advice/warnings.h"
#include "lang/session_files.h"
#include "runtime/scheduler/sequencer.h"
#include "runtime/value/buffer.h"

typedef struct session session;

// A `:command`. Its `run` is called under a guard, and leaves what it prints in `out`. A command
// that changes how files are read has no `run`: lang/plan.c carries it out.
typedef struct {
  const char *name; // any prefix is accepted; the first match in the table is used
  const char *usage, *help;
  void (*run)(session *s, const scope *in, place argument, buffer *out);
} session_command;

typedef struct {
  sequencer *sequencer;
  bool is_live;
  bool keep_going;     // a script's broken blocks are skipped, and the rest is used
  guard_limits limits; // for one statement
  size_t source_limit;
  int nesting_limit;
  // The host's own commands, ending with {0}; or NULL. session_new adds the built-in ones.
  const session_command *commands;
} session_settings;

// A `:set NAME VALUE` that is meant for the host.
typedef struct {
  const char *name, *value;
  place where;
} host_setting;

struct session {
  session_settings settings;
  scope *boot;   // what boot files define; all scripts see it
  scope *prompt; // that, and the latest definition of each name from the prompt or any script
  const type *bare_type; // of the values in the last bare pattern of a script, or NULL
  const char *prompt_text, *continuation_text;
  file_settings files; // a script works on a copy, so that loading it again gives the same result
  const binding *it;   // the latest result at the prompt, or NULL
  // If set, it is called under a guard for `:set NAME VALUE`, and gives false for an unknown name.
  bool (*set_option)(void *host, const char *name, const char *value);
  void *host;
  host_setting *host_settings; // without `set_option`, they are kept here, in order
  size_t host_setting_count;
  bool has_quit;
  sound_checker sounds;         // for session_check; may be {0}
  table warnings_given;         // about scripts that are playing
  size_t taken_at_last_cleanup; // bytes, when memory was last freed after a statement
};

// A file that plays, as it was when it was last loaded.
typedef struct script {
  symbol path;
  const source *text;         // the latest that loaded; or NULL
  const failure *first_error; // the first error in the latest attempt; or NULL
  const char **reads;         // the files that the latest attempt read, itself first
  size_t read_count;
  scope *scope; // its definitions, in front of those of the scripts before it
  table shown;  // fingerprints of the values that it has printed
} script;

// The default limits. The caller adds a sequencer, whose limits for one slice are usually the same.
session_settings session_default_settings(bool is_live);

session *session_new(const session_settings *settings);

static inline sequencer *session_sequencer(const session *s) { return s->settings.sequencer; }
static inline const type *session_bare_type(const session *s) { return s->bare_type; }

// NULL if the file ("-" for standard input) or the bytes cannot be a source.
source *session_read_file(const session *s, const char *path);
source *session_read_bytes(const session *s, const char *name, const char *bytes, size_t length);

// Runs one block, as at the prompt. False if any of it failed.
bool session_enter(session *s, place block);

// Runs text that was pasted at the prompt. Its blocks are those of a script, but an error costs
// only the statement that it is in.
void session_enter_pasted(session *s, const source *text);

// Runs a script's blocks in turn, as at the prompt, up to the first that fails.
bool session_enter_script(session *s, const source *text);

// Runs a boot file, going on past errors. False only if it cannot be read.
bool session_boot(session *s, const char *path);

// Reports every error in a script, and runs nothing.
bool session_check(session *s, const source *text);

// Checks all of a script, and then lets it replace what it set before, at one instant; or changes
// nothing. It sees the definitions of `earlier`, if that is given.
bool session_load(session *s, script *file, const source *text, const script *earlier);

// Evaluates code that must have the type written in `wanted`, such as "Pattern Bool". `name` is
// what errors call the code.
bool session_evaluate(session *s, const char *name, const char *code, const char *wanted,
                      value *result);

// For commands, under their guard: the expression at a place, with its names resolved.
node *session_expression(const session *s, const scope *in, place code);
