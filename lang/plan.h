// A plan: blocks turned into steps that are ready to run, with every error reported on the way.
#pragma once

#include "lang/advice/warnings.h"
#include "lang/session.h"
#include "lang/statement.h"

typedef struct {
  statement statement;
  const char *output; // of a command; and then there is no statement
} step;

typedef struct plan {
  session *session;
  scope *scope; // gains each block's definitions
  // Set when each step is run as soon as it is ready, as at the prompt; false if the step failed.
  // Then a `let` with one bad definition still makes the others.
  bool (*run)(struct plan *self, const step *ready);
  step *steps; // otherwise
  size_t count;
  const failure *first_error;
  const char **reads; // the files read for `:script`, `:load` and `import`
  size_t read_count;
  int depth;              // of those, one inside another
  place outer_block;      // the block that is being planned, in the outermost text
  file_settings *files;   // see settings_of
  table modules;          // by path, those that have been imported
  bool is_pasted;         // the statements of a refused block are tried one by one
  bool is_sent_in_blocks; // an editor plays the text block by block, so a slot may be set again
  table origins;
  warning_context warnings;
  size_t taken;  // bytes, by all its steps
  double wasted; // seconds, on those that failed
  int limits_met;
  bool has_given_up; // it was interrupted, or too much of it has failed
} plan;

void plan_block(plan *p, place block);

// A file that is not Tidal's by its name is read as GHCi's `:script` would, line by line.
void plan_file(plan *p, const source *text);

void plan_script(plan *p, const source *text, bool stops_at_error);

// Runs work under the limits of one statement. All the steps of a script share the one on memory.
bool plan_guard(plan *p, void (*work)(void *), void *data, failure *failed);

// Reports a failure, and keeps it as `first_error` if it is the first.
void plan_report(plan *p, const failure *failed);
