// Reading the command line, and adding the options from the file of options to it.
#include "cli/arguments.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cli/help.h"
#include "cli/options_file.h"
#include "cli/prompt/ghci.h"
#include "platform/file.h"
#include "runtime/base/nearest.h"
#include "runtime/value/buffer.h"
#include "runtime/value/heap.h"

static const option script_options[] = {
    {"e", "CODE", "use this code as the source"},
    {"boot", "FILE", "load a boot file first; may repeat"},
    {"signals", "start|midpoint", "where signals are sampled; midpoint is as in Tidal up to 1.9"},
    {"keep-going", NULL, "skip a script's broken blocks and use the rest"},
    {"cps", "X", "cycles a second at the start (0.575)"},
    {0},
};

static const option sound_options[] = {
    {"samples", "DIR", "look for samples here; may repeat"},
    {"soundfont", "FILE", "the SoundFont for the gm_ sounds (the system's)"},
    {"no-options-file", NULL, "do not read ~/.config/tidalc/options"},
    {0},
};

static const option limit_options[] = {
    {"source-limit", "MIB", "the largest source or block (4)"},
    {"nesting-limit", "N", "how deep brackets may nest (1000)"},
    {"time-limit", "SECONDS", "the longest evaluation or slice (5)"},
    {"memory-limit", "MIB", "the most live data (64 while playing, 1024 offline)"},
    {"onset-limit", "N", "onsets from one slot (200000 a second live, 1000000 a cycle offline)"},
    {0},
};

static const option common_options[] = {
    {"help", NULL, "show this help"},
    {"version", NULL, "show the version"},
    {0},
};

static void add_options(option_group *group, const option *table) {
  for (; table && table->name; table++)
    HEAP_PUSH(group->items, group->count, table);
}

enum { OPTION_GROUPS = 3 };

static const option_group *options_of(const command *chosen) {
  option_group groups[OPTION_GROUPS] = {{"Options"}, {"Script options"}, {"Limits"}};
  for (const attachment *const *part = attachments; !chosen->name && *part; part++)
    add_options(&groups[0], (*part)->options);
  add_options(&groups[0], chosen->options);
  if (chosen->reads_scripts || chosen->uses_sounds)
    add_options(&groups[chosen->reads_scripts ? 1 : 0], sound_options);
  add_options(&groups[0], common_options);
  if (chosen->reads_scripts) {
    add_options(&groups[1], script_options);
    add_options(&groups[2], limit_options);
  }
  return heap_copy(groups, sizeof groups);
}

// `where` is in the file of options, or nowhere for the command line.
static _Noreturn void refuse_at(const arguments *given, place where, const char *reason) {
  const char *hint = string_format("see `%s --help`", command_invocation(given->command));
  if (where.source)
    failure_report(&(failure){FAILURE_ERROR, where, reason, hint});
  else
    log_error("%s\nhint: %s", reason, hint);
  log_flush(1);
  fflush(stdout);
  // Outputs may be half open, so no library's clean-up is run.
  _Exit(where.source ? EXIT_FAULT : EXIT_USAGE);
}

static bool names_option(const char *message, const char *name) {
  const char *spelling = option_spelling(name), *found = strstr(message, spelling);
  return found && strchr(" ,;:", found[strlen(spelling)]);
}

// The place of the option that a message is about. Of several, it prefers one whose value is
// quoted.
static place place_of_subject(const arguments *given, const char *message) {
  place found = {0};
  for (const given_option *each = given->options;
       each && each < given->options + given->option_count; each++) {
    if (!names_option(message, each->name))
      continue;
    found = each->where;
    if (strstr(message, string_format("`%s`", each->text)))
      break;
  }
  return found;
}

void arguments_refuse(const arguments *given, const char *format, ...) {
  buffer reason = {0};
  va_list details;
  va_start(details, format);
  buffer_vprintf(&reason, format, details);
  va_end(details);
  refuse_at(given, place_of_subject(given, buffer_string(&reason)), buffer_string(&reason));
}

static const option *find_option(const arguments *given, const char *name, place where) {
  const option_group *groups = options_of(given->command);
  nearest search = {.wanted = name};
  for (const option_group *group = groups; group < groups + OPTION_GROUPS; group++)
    for (size_t i = 0; i < group->count; i++) {
      if (strcmp(group->items[i]->name, name) == 0)
        return group->items[i];
      nearest_offer(&search, group->items[i]->name);
    }
  const char *guess =
      search.best ? string_format("; did you mean %s?", option_spelling(search.best)) : "";
  refuse_at(given, where, string_format("there is no option %s%s", option_spelling(name), guess));
}

// `text` is NULL if no value was given.
static void check_value(const arguments *given, const option *of, const char *text, place where) {
  const char *spelling = option_spelling(of->name);
  if (!of->argument && text)
    refuse_at(given, where, string_format("%s takes no value", spelling));
  if (of->argument && !text)
    refuse_at(given, where, string_format("%s needs a value: %s", spelling, of->argument));
}

// Reads the option that `words` starts with, and says how many words it took.
static int read_option(arguments *given, char **words) {
  const char *name = words[0] + (words[0][1] == '-' ? 2 : 1), *equals = strchr(name, '=');
  name = equals ? string_copy(name, (size_t)(equals - name)) : name;
  const option *found = find_option(given,
                                    strcmp(name, "h") == 0 ? "help"
                                    : *name                ? name
                                                           : "?",
                                    (place){0});
  const char *text = equals ? equals + 1 : found->argument ? words[1] : NULL;
  check_value(given, found, text, (place){0});
  HEAP_PUSH(given->options, given->option_count, ((given_option){found->name, text ? text : ""}));
  return found->argument && !equals ? 2 : 1;
}

// Sample directories from both places are used, and so are devices with different names.
static bool is_overridden(const arguments *given, const option *of, const char *text) {
  bool is_named = of->argument && strncmp(of->argument, "NAME=", strlen("NAME=")) == 0;
  const char *other = NULL;
  for (size_t i = 0; (other = arguments_nth(given, of->name, i)); i++)
    if (!is_named || strncmp(text, other, strcspn(text, "=") + 1) == 0)
      return strcmp(of->name, "samples") != 0;
  return false;
}

static bool is_in_table(const option *table, const char *name) {
  while (table->name && strcmp(table->name, name) != 0)
    table++;
  return table->name != NULL;
}

// Puts the file's options before those of the command line, since the last value counts. Commands
// other than playing take only the options that say where sounds are.
static void add_options_from_file(arguments *given) {
  option_line *lines = NULL;
  given_option *merged = NULL;
  size_t line_count = 0, count = 0;
  bool is_playing = given->command == &play_command;
  if (!options_file_read(&lines, &line_count) && is_playing)
    exit(EXIT_FAULT);
  for (const option_line *line = lines; line && line < lines + line_count; line++) {
    if (!is_playing && !is_in_table(sound_options, line->name))
      continue;
    const option *found = find_option(given, *line->name ? line->name : "?", line->name_place);
    if (is_in_table(common_options, found->name) || strcmp(found->name, "e") == 0 ||
        strcmp(found->name, "no-options-file") == 0)
      refuse_at(given, line->name_place,
                string_format("%s is only for the command line", option_spelling(found->name)));
    place where = line->text ? line->text_place : line->name_place;
    check_value(given, found, line->text, where);
    given_option made = {found->name, line->text ? line->text : "", where};
    if (!is_overridden(given, found, made.text))
      HEAP_PUSH(merged, count, made);
  }
  for (size_t i = 0; i < given->option_count; i++)
    HEAP_PUSH(merged, count, given->options[i]);
  given->options = merged;
  given->option_count = count;
}

static const command *find_command(const char *word) {
  for (const command *const *each = commands; word && *each; each++)
    if ((*each)->name && strcmp((*each)->name, word) == 0)
      return *each;
  return &play_command;
}

// If a file of that name exists, a word names a script and not a command.
static bool is_no_file(const char *word) { return word && !file_exists(word); }

// Refuses the first operand of playing if it is no file, and was likely meant for a command.
static void check_first_operand(const arguments *given, const char *word) {
  if (!is_no_file(word))
    return;
  if (find_command(word)->name)
    arguments_refuse(given, "a command comes before its options: tidalc %s ...", word);
  if (strcmp(word, "play") == 0 || strcmp(word, "run") == 0)
    arguments_refuse(given, "there is no command `%s`; to play a file: tidalc FILE", word);
  nearest search = {.wanted = word};
  for (const command *const *each = commands; *each; each++)
    if ((*each)->name)
      nearest_offer(&search, (*each)->name);
  if (search.best && !strpbrk(word, "./"))
    arguments_refuse(given, "there is no file or command `%s`; did you mean `%s`?", word,
                     search.best);
}

static bool is_option(const command *chosen, const char *word) {
  if (chosen->takes_any_operand)
    return strcmp(word, "-h") == 0 ||
           (word[0] == '-' && word[1] == '-' && word[2] >= 'a' && word[2] <= 'z');
  return word[0] == '-' && word[1];
}

bool arguments_read(arguments *given, int count, char **words) {
  *given = (arguments){.command = find_command(words[1])};
  if (is_no_file(words[1]) && strcmp(words[1], "help") == 0) {
    const command *subject = find_command(words[2]);
    if (!words[2] || subject->name) {
      help_print(subject, options_of(subject), OPTION_GROUPS);
      return false;
    }
    given->command = find_command("doc");
  }
  bool only_operands = false;
  for (int i = given->command->name ? 2 : 1; i < count;) {
    if (!only_operands && strcmp(words[i], "--") == 0) {
      only_operands = true;
      i++;
    } else if (!only_operands && is_option(given->command, words[i])) {
      int taken = given->command == &play_command ? ghci_read_flag(given, words + i) : 0;
      i += taken ? taken : read_option(given, words + i);
    } else {
      if (given->command == &play_command && given->operand_count == 0 && !only_operands)
        check_first_operand(given, words[i]);
      HEAP_PUSH(given->operands, given->operand_count, words[i]);
      i++;
    }
  }
  if (arguments_text(given, "help")) {
    help_print(given->command, options_of(given->command), OPTION_GROUPS);
    return false;
  }
  if (arguments_text(given, "version")) {
    puts(PACKAGE_STRING);
    return false;
  }
  if ((given->command->reads_scripts || given->command->uses_sounds) &&
      !arguments_text(given, "no-options-file"))
    add_options_from_file(given);
  return true;
}

const char *arguments_nth(const arguments *given, const char *name, size_t index) {
  for (size_t i = 0; i < given->option_count; i++)
    if (strcmp(given->options[i].name, name) == 0 && index-- == 0)
      return given->options[i].text;
  return NULL;
}

const char *arguments_text(const arguments *given, const char *name) {
  for (size_t i = given->option_count; i-- > 0;)
    if (strcmp(given->options[i].name, name) == 0)
      return given->options[i].text;
  return NULL;
}

typedef struct {
  const char *text;
  rational number;
  bool valid;
} number_parse;

static void read_number(void *data) {
  number_parse *job = data;
  job->valid = rational_parse(job->text, strlen(job->text), &job->number);
}

rational arguments_time(const arguments *given, const char *name, rational otherwise) {
  number_parse job = {arguments_text(given, name), otherwise};
  if (job.text && !(guard_run(NULL, read_number, &job, &(failure){0}) && job.valid))
    arguments_refuse(given, "%s needs a number such as 2, 0.5 or 3/4, not `%s`",
                     option_spelling(name), job.text);
  return job.number;
}

double arguments_number(const arguments *given, const char *name, double otherwise, double min,
                        double max) {
  if (!arguments_text(given, name))
    return otherwise;
  double number = rational_to_double(arguments_time(given, name, rational_whole(0)));
  if (number < min || number > max)
    arguments_refuse(given, "%s must be from %.15g to %.15g", option_spelling(name), min, max);
  return number;
}

size_t arguments_count(const arguments *given, const char *name, size_t otherwise, size_t max) {
  double count = arguments_number(given, name, (double)otherwise, 1, (double)max);
  if (count != floor(count))
    arguments_refuse(given, "%s must be a whole number", option_spelling(name));
  return (size_t)count;
}
