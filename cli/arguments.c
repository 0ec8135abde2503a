// Reading the command line, and the help that describes it.
#include "cli/arguments.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cli/prompt/ghci.h"
#include "runtime/system/nearest.h"
#include "runtime/value/buffer.h"
#include "runtime/value/heap.h"

static const option script_options[] = {
    {"e", "CODE", "use this code as the source"},
    {"boot", "FILE", "load a boot file first"},
    {"samples", "DIR", "look for folders of samples here; may repeat"},
    {"signals", "start|midpoint", "where signals are sampled; midpoint is as in Tidal up to 1.9"},
    {"keep-going", NULL, "skip a script's broken blocks and use the rest"},
    {"cps", "X", "cycles a second at the start (0.575)"},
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

typedef struct {
  const option **items;
  size_t count;
} option_list;

static void add_options(option_list *list, const option *table) {
  for (; table && table->name; table++)
    HEAP_PUSH(list->items, list->count, table);
}

static option_list options_of(const command *chosen) {
  option_list list = {0};
  add_options(&list, chosen->options);
  for (const attachment *const *part = attachments; !chosen->name && *part; part++)
    add_options(&list, (*part)->options);
  add_options(&list, chosen->reads_scripts ? script_options : NULL);
  add_options(&list, common_options);
  return list;
}

static const char *spelling(const char *name) {
  return string_format("%s%s", name[1] ? "--" : "-", name);
}

static const char *invocation(const command *chosen) {
  return chosen->name ? string_format("tidalc %s", chosen->name) : "tidalc";
}

static void print_help(const command *chosen) {
  printf("usage: %s [OPTIONS] %s\n%s\n", invocation(chosen), chosen->operands, chosen->summary);
  if (!chosen->name) {
    puts("\nOther commands, each with its own --help:");
    for (const command *const *other = commands; *other; other++)
      if ((*other)->name)
        printf("  %-9s %s\n", (*other)->name, (*other)->summary);
  }
  puts("\nOptions:");
  option_list list = options_of(chosen);
  for (size_t i = 0; i < list.count; i++) {
    const option *each = list.items[i];
    const char *usage =
        string_format("%s %s", spelling(each->name), each->argument ? each->argument : "");
    printf("  %-26s %s\n", usage, each->help);
  }
}

void arguments_refuse(const arguments *given, const char *format, ...) {
  buffer reason = {0};
  va_list details;
  va_start(details, format);
  buffer_vprintf(&reason, format, details);
  va_end(details);
  log_error("%s\nhint: see `%s --help`", buffer_string(&reason), invocation(given->command));
  log_flush(1);
  fflush(stdout);
  _Exit(EXIT_USAGE); // outputs may be half open, so no library's clean-up is run
}

static const option *find_option(const arguments *given, const char *name) {
  option_list list = options_of(given->command);
  nearest search = {.wanted = name};
  for (size_t i = 0; i < list.count; i++) {
    if (strcmp(list.items[i]->name, name) == 0)
      return list.items[i];
    nearest_offer(&search, list.items[i]->name);
  }
  if (search.best)
    arguments_refuse(given, "there is no option %s; did you mean %s?", spelling(name),
                     spelling(search.best));
  arguments_refuse(given, "there is no option %s", spelling(name));
}

// Reads the option that `words` starts with, and says how many words it took.
static int read_option(arguments *given, char **words) {
  const char *name = words[0] + (words[0][1] == '-' ? 2 : 1), *equals = strchr(name, '=');
  name = equals ? string_copy(name, (size_t)(equals - name)) : name;
  const option *found = find_option(given, strcmp(name, "h") == 0 ? "help" : *name ? name : "?");
  if (!found->argument && equals)
    arguments_refuse(given, "%s takes no value", spelling(name));
  const char *setting = !found->argument ? "" : equals ? equals + 1 : words[1];
  if (!setting)
    arguments_refuse(given, "%s needs a value: %s", spelling(name), found->argument);
  HEAP_PUSH(given->options, given->option_count, ((given_option){found->name, setting}));
  return found->argument && !equals ? 2 : 1;
}

static const command *find_command(const char *word) {
  for (const command *const *each = commands; word && *each; each++)
    if ((*each)->name && strcmp((*each)->name, word) == 0)
      return *each;
  return &play_command;
}

static bool is_option(const command *chosen, const char *word) {
  if (chosen->takes_any_operand)
    return word[0] == '-' && word[1] == '-' && word[2] >= 'a' && word[2] <= 'z';
  return word[0] == '-' && word[1];
}

bool arguments_read(arguments *given, int count, char **words) {
  *given = (arguments){.command = find_command(words[1])};
  bool only_operands = false;
  for (int i = given->command->name ? 2 : 1; i < count;) {
    if (!only_operands && strcmp(words[i], "--") == 0) {
      only_operands = true;
      i++;
    } else if (!only_operands && is_option(given->command, words[i])) {
      int taken = given->command == &play_command ? ghci_read_flag(given, words + i) : 0;
      i += taken ? taken : read_option(given, words + i);
    } else {
      HEAP_PUSH(given->operands, given->operand_count, words[i]);
      i++;
    }
  }
  if (arguments_text(given, "help"))
    print_help(given->command);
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
    arguments_refuse(given, "%s needs a number such as 2, 0.5 or 3/4, not `%s`", spelling(name),
                     job.text);
  return job.number;
}

double arguments_number(const arguments *given, const char *name, double otherwise, double least,
                        double most) {
  if (!arguments_text(given, name))
    return otherwise;
  double number = rational_to_double(arguments_time(given, name, rational_whole(0)));
  if (number < least || number > most)
    arguments_refuse(given, "%s must be from %g to %g", spelling(name), least, most);
  return number;
}
