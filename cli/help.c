// What --help prints.
#include "cli/help.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "platform/console.h"
#include "platform/terminal.h"
#include "runtime/base/ascii.h"
#include "runtime/value/buffer.h"

enum { COMMAND_WIDTH = 7, NARROWEST_TEXT = 24 };

const char *option_spelling(const char *name) {
  return string_format("%s%s", name[1] ? "--" : "-", name);
}

const char *command_invocation(const command *chosen) {
  return chosen->name ? string_format("tidalc %s", chosen->name) : "tidalc";
}

static int line_width(void) {
  int columns = terminal_size_of(CONSOLE_OUTPUT).columns;
  return columns ? columns : INT_MAX;
}

// The text wraps within its own column, if the terminal leaves room for one.
static void print_entry(const char *term, int width, const char *text) {
  int indent = printf("  %-*s  ", width, term), room = line_width() - indent;
  while (room >= NARROWEST_TEXT && strlen(text) > (size_t)room) {
    const char *space = ascii_find_last(text, ' ', (size_t)room + 1);
    if (!space)
      break;
    printf("%.*s\n%*s", (int)(space - text), text, indent, "");
    text = space + 1;
  }
  puts(text);
}

static const char *usage_of(const option *which) {
  const char *name = option_spelling(which->name);
  return which->argument ? string_format("%s %s", name, which->argument) : name;
}

static void print_group(const option_group *group) {
  int width = 0;
  for (size_t i = 0; i < group->count; i++) {
    int length = (int)strlen(usage_of(group->items[i]));
    width = length > width ? length : width;
  }
  printf("\n%s:\n", group->title);
  for (size_t i = 0; i < group->count; i++)
    print_entry(usage_of(group->items[i]), width, group->items[i]->help);
}

void help_print(const command *chosen, const option_group *groups, size_t group_count) {
  printf("usage: %s [OPTIONS]%s%s\n%s\n", command_invocation(chosen), *chosen->operands ? " " : "",
         chosen->operands, chosen->summary);
  if (strstr(chosen->operands, "SOURCE"))
    puts("A SOURCE is a file, - for standard input, or -e CODE.");
  if (!chosen->name) {
    puts("\nOther commands, each with its own --help:");
    for (const command *const *other = commands; *other; other++)
      if ((*other)->name)
        print_entry((*other)->name, COMMAND_WIDTH, (*other)->summary);
  }
  for (size_t i = 0; i < group_count; i++)
    if (groups[i].count)
      print_group(&groups[i]);
  if (!chosen->name)
    puts("\nTo hear something: tidalc -e 'd1 $ s \"bd sn\"'. For more: man tidalc");
}
