// Reading the command line.
#include "cli/arguments.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cli/help.h"
#include "cli/prompt/ghci.h"
#include "platform/file.h"
#include "runtime/base/nearest.h"
#include "runtime/value/buffer.h"
#include "runtime/value/heap.h"

static const option script_options[] = {
    {"e", "CODE", "use this code as the source"},
    {"boot", "FILE", "load a boot file first; may repeat"},
    {"samples", "DIR", "look for folders of samples here; may repeat"},
    {"signals", "start|midpoint", "where signals are sampled; midpoint is as in Tidal up to 1.9"},
    {"keep-going", NULL, "skip a script's broken blocks and use the rest"},
    {"cps", "X", "cycles a second at the start (0.575)"},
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
  add_options(&groups[0], common_options);
  if (chosen->reads_scripts) {
    add_options(&groups[1], script_options);
    add_options(&groups[2], limit_options);
  }
  return heap_copy(groups, sizeof groups);
}

void arguments_refuse(const arguments *given, const char *format, ...) {
  buffer reason = {0};
  va_list details;
  va_start(details, format);
  buffer_vprintf(&reason, format, details);
  va_end(details);
  log_error("%s\nhint: see `%s --help`", buffer_string(&reason),
            command_invocation(given->command));
  log_flush(1);
  fflush(stdout);
  _Exit(EXIT_USAGE); // outputs may be half open, so no library's clean-up is run
}

static const option *find_option(const arguments *given, const char *name) {
  const option_group *groups = options_of(given->command);
  nearest search = {.wanted = name};
  for (const option_group *group = groups; group < groups + OPTION_GROUPS; group++)
    for (size_t i = 0; i < group->count; i++) {
      if (strcmp(group->items[i]->name, name) == 0)
        return group->items[i];
      nearest_offer(&search, group->items[i]->name);
    }
  if (search.best)
    arguments_refuse(given, "there is no option %s; did you mean %s?", option_spelling(name),
                     option_spelling(search.best));
  arguments_refuse(given, "there is no option %s", option_spelling(name));
}

// Reads the option that `words` starts with, and says how many words it took.
static int read_option(arguments *given, char **words) {
  const char *name = words[0] + (words[0][1] == '-' ? 2 : 1), *equals = strchr(name, '=');
  name = equals ? string_copy(name, (size_t)(equals - name)) : name;
  const option *found = find_option(given, strcmp(name, "h") == 0 ? "help" : *name ? name : "?");
  if (!found->argument && equals)
    arguments_refuse(given, "%s takes no value", option_spelling(name));
  const char *setting = !found->argument ? "" : equals ? equals + 1 : words[1];
  if (!setting)
    arguments_refuse(given, "%s needs a value: %s", option_spelling(name), found->argument);
  HEAP_PUSH(given->options, given->option_count, ((given_option){found->name, setting}));
  return found->argument && !equals ? 2 : 1;
}

static const command *find_command(const char *word) {
  for (const command *const *each = commands; word && *each; each++)
    if ((*each)->name && strcmp((*each)->name, word) == 0)
      return *each;
  return &play_command;
}

// A word is a script's name wherever there is such a file.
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
  if (arguments_text(given, "help"))
    help_print(given->command, options_of(given->command), OPTION_GROUPS);
  else if (arguments_text(given, "version"))
    puts(PACKAGE_STRING);
  else
    return true;
  return false;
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
} reading;

static void read_number(void *data) {
  reading *job = data;
  job->valid = rational_parse(job->text, strlen(job->text), &job->number);
}

rational arguments_time(const arguments *given, const char *name, rational otherwise) {
  reading job = {arguments_text(given, name), otherwise};
  if (job.text && !(guard_run(NULL, read_number, &job, &(failure){0}) && job.valid))
    arguments_refuse(given, "%s needs a number such as 2, 0.5 or 3/4, not `%s`",
                     option_spelling(name), job.text);
  return job.number;
}

double arguments_number(const arguments *given, const char *name, double otherwise, double least,
                        double most) {
  if (!arguments_text(given, name))
    return otherwise;
  double number = rational_to_double(arguments_time(given, name, rational_whole(0)));
  if (number < least || number > most)
    arguments_refuse(given, "%s must be from %.15g to %.15g", option_spelling(name), least, most);
  return number;
}

size_t arguments_count(const arguments *given, const char *name, size_t otherwise, size_t most) {
  double count = arguments_number(given, name, (double)otherwise, 1, (double)most);
  if (count != floor(count))
    arguments_refuse(given, "%s must be a whole number", option_spelling(name));
  return (size_t)count;
}
