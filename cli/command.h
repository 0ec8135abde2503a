// Commands, their options, and the parts that attach themselves to playing.
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "runtime/scheduler/sequencer.h"

struct script;

enum { EXIT_FAULT = 1, EXIT_USAGE = 2 }; // a fault in the input; a usage error

// A table ends with {0}.
typedef struct {
  const char *name;     // "from", for --from; a single letter for -o
  const char *argument; // what --help calls its value; NULL for a switch
  const char *help;
} option;

typedef struct {
  const char *name, *text;
  place where; // in the file of options; nowhere for the command line
} given_option;

// A command line, checked against the command's options.
typedef struct {
  const struct command *command;
  given_option *options; // in the order given
  size_t option_count;
  const char **operands;
  size_t operand_count;
} arguments;

typedef struct command {
  const char *name;     // NULL for playing
  const char *operands; // for the usage line
  const char *summary;
  const option *options;
  bool reads_scripts;     // it also takes the script options and the limits
  bool uses_sounds;       // it takes --samples and --soundfont, also from the file of options
  bool takes_any_operand; // one that starts with `-` may be an operator's name
  int (*run)(const arguments *given);
} command;

// An optional part of playing: an output, an input or a clock.
typedef struct {
  const option *options; // added to those of playing
  size_t context_size;   // of its own state, which starts as zeros on the collected heap
  // Reads its options and connects to the sequencer. It opens a device only if that was named, or
  // when it is first needed. Returns 0, or the exit status after logging why.
  int (*attach)(void *context, const arguments *given, sequencer *live);
  void (*detach)(void *context); // before the sequencer closes; may be NULL
  void (*list_devices)(void);    // prints its part of `tidalc devices`; may be NULL
  // Called after each attempt to load a script, on the evaluator thread; may be NULL.
  void (*loaded)(void *context, const struct script *file);
  // Obeys `:set NAME VALUE` or `:record VALUE`, under the evaluator's guard, which it fails for a
  // bad value. False if the name is not its own. Every attachment is asked, the last first. May be
  // NULL.
  bool (*set)(void *context, const char *name, const char *value);
} attachment;

// An attachment in use. A list of them ends with {0}.
typedef struct {
  const attachment *type;
  void *context;
} attached;

extern const command play_command;
extern const command *const commands[]; // both are in registry.c, and end with NULL
extern const attachment *const attachments[];

// An option's last value ("" for a switch), or NULL if it was not given.
const char *arguments_text(const arguments *given, const char *name);

// The value that an option had the `index`th time it was given, or NULL.
const char *arguments_nth(const arguments *given, const char *name, size_t index);

// An option's value, or `otherwise`. A malformed or out-of-range one is a usage error.
double arguments_number(const arguments *given, const char *name, double otherwise, double least,
                        double most);
rational arguments_time(const arguments *given, const char *name, rational otherwise);

// The same for a whole number from 1 up.
size_t arguments_count(const arguments *given, const char *name, size_t otherwise, size_t most);

// Says what is wrong with the call, and exits with EXIT_USAGE. If the message names an option that
// came from the file of options, it points at that line, and exits with EXIT_FAULT.
_Noreturn void arguments_refuse(const arguments *given, const char *format, ...) PRINTF_LIKE(2, 3);
