// Acting as GHCi on the command line: the flags and probes that editor plugins use.
#include "cli/prompt/ghci.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "lang/session_files.h"
#include "platform/process.h"
#include "runtime/base/ascii.h"
#include "runtime/value/buffer.h"
#include "runtime/value/heap.h"

// The GHCi whose behaviour is followed. Plugins want a number in this form, and do not use it.
static const char ghci_version[] = "9.0.2";

static bool starts(const char *word, const char *start) {
  return strncmp(word, start, strlen(start)) == 0;
}

// The folder that holds BootTidal.hs: beside a program that is not installed, or has been moved.
static const char *data_folder(void) {
  char found[MAX_PATH_BYTES];
  if (process_find_nearby("editor/BootTidal.hs", found) ||
      process_find_nearby("../share/" PACKAGE "/BootTidal.hs", found))
    return path_folder(found);
  return PKGDATADIR;
}

static void answer_as_package_tool(int count, char **words) {
  if (count < 4 || strcmp(words[1], "field") != 0 || strcmp(words[2], "tidal") != 0 ||
      strcmp(words[3], "data-dir") != 0) {
    log_error("this ghc-pkg only answers `ghc-pkg field tidal data-dir`");
    exit(EXIT_USAGE);
  }
  printf("%s%s\n",
         count > 4 && strcmp(words[4], "--simple-output") == 0 ? "" : "data-dir: ", data_folder());
}

bool ghci_answer_probe(int count, char **words) {
  if (strcmp(path_file_name(words[0]), "ghc-pkg") == 0) {
    answer_as_package_tool(count, words);
    return true;
  }
  for (int i = 1; i < count && words[1][0] == '-'; i++) {
    bool is_code = strcmp(words[i - 1], "-e") == 0;
    if (strcmp(words[i], "--numeric-version") == 0)
      puts(ghci_version);
    else if (is_code && strcmp(words[i], "Paths_tidal.getDataDir") == 0)
      printf("\"%s\"\n", data_folder());
    else if (is_code && starts(words[i], "getDataDir"))
      fputs(data_folder(), stdout); // Emacs's form, which ends in putStr
    else
      continue;
    return true;
  }
  return false;
}

static void add_option(arguments *given, const char *name, const char *text) {
  HEAP_PUSH(given->options, given->option_count, ((given_option){name, text}));
}

bool ghci_is_imitated(const arguments *given) { return arguments_text(given, "ghci") != NULL; }

void ghci_note_name(arguments *given, const char *program) {
  if (strcmp(path_file_name(program), "ghci") == 0)
    add_option(given, "ghci", "");
}

static int read_flag(arguments *given, char **words) {
  static const char script_flag[] = "-ghci-script";
  static const char *const with_value[] = {"-package", "-package-db", "-package-env", "-package-id",
                                           "-hide-package"};
  static const char *const ignored[] = {"-X", "-W", "-w",       "-O",   "-f",
                                        "-v", "-i", "-package", "-no-", "--interactive"};
  const char *flag = words[0];
  if (starts(flag, script_flag)) {
    bool is_joined = flag[strlen(script_flag)] == '=';
    const char *path = is_joined ? flag + strlen(script_flag) + 1 : words[1];
    if (!path)
      arguments_refuse(given, "%s needs a file", script_flag);
    if (file_exists(path)) // GHCi silently ignores a missing one
      add_option(given, "boot", path);
    return is_joined ? 1 : 2;
  }
  for (size_t i = 0; i < sizeof with_value / sizeof *with_value; i++)
    if (strcmp(flag, with_value[i]) == 0)
      return words[1] ? 2 : 1;
  if (ignored_flag_warning(flag))
    log_warning("%s", ignored_flag_warning(flag));
  else if (starts(flag, "-i") && !starts(flag, "-ignore-"))
    add_option(given, "i", flag + 2);
  for (size_t i = 0; i < sizeof ignored / sizeof *ignored; i++)
    if (starts(flag, ignored[i]))
      return 1;
  return 0;
}

int ghci_read_flag(arguments *given, char **words) {
  int taken = read_flag(given, words);
  if (taken > 0)
    add_option(given, "ghci", "");
  return taken;
}
