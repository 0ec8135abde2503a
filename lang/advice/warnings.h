// Warnings about code that is valid, but almost certainly does not do what was meant.
#pragma once

#include "lang/library/scope.h"

// Asks the host about a sound's name. The result is the text of a note, or NULL if the sound
// exists.
typedef struct {
  const char *(*problem)(void *data, const char *name);
  void *data;
} sound_checker;

// What is wanted, and what has been seen, while one script or block is planned.
typedef struct {
  bool is_heard;        // the code is being played or checked, so warn about how it will sound
  bool is_script;       // all of it takes effect at once, unlike statements at the prompt
  bool has_notes;       // also name today's form of each older form
  sound_checker sounds; // may be {0}
  table *given;         // the warnings that were given earlier and are not repeated; or NULL
  table slots;          // a slot's name, to the statement that last set it
  table sounds_checked, noted; // sets of names, so that each is mentioned once
} warning_context;

typedef struct {
  struct warning {
    failure about;
    bool is_note;
  } * items;
  size_t count;
} warnings;

// Both add to `found`, and take code that has been type checked.
// The scope does not hold the new definition yet.
void warn_about_definition(warning_context *context, const scope *in, const binding *defined,
                           warnings *found);
// `value_type` is NULL if the statement is an action.
void warn_about_statement(warning_context *context, const node *statement, const type *value_type,
                          warnings *found);
