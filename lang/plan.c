// Turning blocks into steps. A block has two *readings*: first as one statement, which is what GHCi
// does; and if that is refused, as a statement for each line that starts in its first column.
//
// A block may also be a `:command`, or import a module. The files that those name are planned as
// parts of the same plan, so a script and all that it reads are checked before anything runs.
#include "lang/plan.h"

#include <string.h>

#include "lang/check/lookup.h"
#include "lang/review.h"
#include "lang/syntax/blocks.h"
#include "lang/syntax/source.h"
#include "platform/clock.h"
#include "platform/file.h"
#include "runtime/base/ascii.h"
#include "runtime/base/nearest.h"
#include "runtime/value/heap.h"

enum { MAX_SCRIPT_DEPTH = 16 }; // far more than anyone nests; it stops a script that loads itself

// A plan stops after so many limits have been reached. With a full heap, every block would fail.
enum { MAX_LIMITS_MET = 8 };

// As a multiple of the time limit: two endless statements in a script are each reported, and a
// third ends the load.
static const double max_time_wasted = 2.5;

bool plan_guard(plan *p, void (*work)(void *), void *data, failure *failed) {
  guard_limits limits = p->session->settings.limits;
  limits.taken = p->taken;
  size_t allocated = guard_now.allocated;
  double began = clock_thread_time();
  bool done = guard_run(&limits, work, data, failed);
  p->taken += guard_now.allocated - allocated;
  p->wasted += done ? 0 : clock_thread_time() - began;
  return done;
}

// One attempt to parse, check and compile a statement.
typedef struct {
  plan *plan;
  const scope *in;
  place text;
  bool reads_only;
  places left_out; // declarations to leave out
  node *tree;      // NULL if it has none, or did not parse
  statement made;
  failure failed;
} attempt;

static bool place_contains(place outer, place inner) {
  return outer.source == inner.source && outer.begin <= inner.begin && inner.begin < outer.end;
}

static void leave_out(node *declarations, place unwanted) {
  symbol name = NULL;
  for (size_t i = 0; i < declarations->count; i++)
    if (place_contains(declarations->items[i]->place, unwanted))
      name = declarations->items[i]->name;
  size_t kept = 0;
  for (size_t i = 0; i < declarations->count; i++) {
    node *each = declarations->items[i];
    if (!place_contains(each->place, unwanted) && !(name && each->name == name))
      declarations->items[kept++] = each;
  }
  declarations->count = kept;
}

static void prepare(void *data) {
  attempt *a = data;
  guard_note(&a->text);
  guard_poll(0); // or a script of many small statements could not be interrupted
  const session_settings *settings = &a->plan->session->settings;
  bool is_queried = !settings->is_live && !a->plan->run;
  statement_options options = {settings->nesting_limit, &a->plan->origins, is_queried};
  a->tree = statement_read(a->in, a->text, &options);
  if (!a->tree || a->reads_only)
    return;
  guard_note(&a->tree->place);
  for (size_t i = 0; i < a->left_out.count; i++)
    leave_out(a->tree, a->left_out.items[i]);
  a->made = statement_prepare(a->in, a->tree, &options);
  a->made.text = a->text;
}

static bool try(attempt *a) { return plan_guard(a->plan, prepare, a, &a->failed); }

void plan_report(plan *p, const failure *failed) {
  if (failed->kind == FAILURE_INTERRUPTED)
    log_write(LOG_MESSAGE, "Interrupted.\n", strlen("Interrupted.\n"));
  else
    failure_report(failed);
  if (!p->first_error)
    p->first_error = heap_copy(failed, sizeof *failed);
  double seconds = p->session->settings.limits.seconds;
  p->limits_met += failed->kind == FAILURE_LIMIT;
  bool gives_up =
      p->limits_met == MAX_LIMITS_MET || (seconds > 0 && p->wasted > max_time_wasted * seconds);
  if (gives_up && !p->has_given_up)
    log_notice("too much of this has failed, so the rest is left unread");
  p->has_given_up |= gives_up || failed->kind == FAILURE_INTERRUPTED;
}

typedef struct {
  place text;
  places (*cut_text)(place);
  places pieces;
} split_job;

static void cut(void *data) {
  split_job *job = data;
  guard_note(&job->text);
  job->pieces = job->cut_text(job->text);
}

typedef struct {
  plan *plan;
  const statement *accepted; // or else the block that has failed
  place block;
  failure *failed;
} review_job;

static void review(void *data) {
  const review_job *job = data;
  plan *p = job->plan;
  const session_settings *settings = &p->session->settings;
  if (!job->accepted) {
    review_error(p->scope, job->block, settings->nesting_limit, job->failed);
    return;
  }
  p->warnings.is_heard |= settings->is_live;
  p->warnings.is_script = !p->run && !p->is_sent_in_blocks;
  // A file that is saved again and again does not repeat its warnings.
  p->warnings.given = settings->is_live && !p->run ? &p->session->warnings_given : NULL;
  review_statement(p->scope, job->accepted, settings->nesting_limit, &p->warnings);
}

// Warnings and hints are not worth an error of their own, so only an interruption is reported.
static void run_review(review_job job) {
  failure failed;
  if (!plan_guard(job.plan, review, &job, &failed) && failed.kind == FAILURE_INTERRUPTED)
    plan_report(job.plan, &failed);
}

static bool accept(plan *p, step ready) {
  if (!ready.output)
    run_review((review_job){p, &ready.statement});
  if (p->run && !p->run(p, &ready))
    return false;
  if (ready.statement.defined)
    scope_merge(p->scope, ready.statement.defined);
  if (!p->run)
    HEAP_PUSH(p->steps, p->count, ready);
  return true;
}

// Whether each piece of a refused block parses. If one does not, its error replaces the block's,
// provided that the first reading had failed before it reached that piece.
static bool all_parse(const attempt *whole, places pieces, failure *failed) {
  for (size_t i = 0; i < pieces.count; i++) {
    attempt piece = {whole->plan, whole->in, pieces.items[i], .reads_only = true};
    if (try(&piece))
      continue;
    bool was_unread = !whole->tree && whole->failed.place.begin <= piece.text.begin;
    if (was_unread || piece.failed.kind != FAILURE_ERROR)
      *failed = piece.failed;
    return false;
  }
  return true;
}

// The second reading. If one of the pieces is at fault, `*failed` becomes its error.
static bool read_in_turn(plan *p, places pieces, failure *failed, scope *placeholders) {
  scope *so_far = scope_new(p->scope);
  statement *made = heap_new_array(pieces.count, sizeof *made);
  bool is_good = true;
  for (size_t i = 0; i < pieces.count; i++) {
    attempt piece = {p, so_far, pieces.items[i], .reads_only = !is_good};
    if (!try(&piece) && is_good) {
      is_good = false;
      *failed = piece.failed;
    }
    if (!is_good && failed->kind != FAILURE_ERROR)
      return false;
    made[i] = piece.made;
    if (piece.tree)
      scope_merge(placeholders, statement_placeholders(piece.tree));
    if (piece.made.defined)
      scope_merge(so_far, piece.made.defined);
  }
  for (size_t i = 0; is_good && i < pieces.count && accept(p, (step){made[i]}); i++)
    continue;
  return is_good;
}

// Keeps the correct declarations of a faulty group, so that one bad line in a boot file's long
// `let` does not lose `d1`. If the library has a name that was lost, the library's is used.
static void keep_good_declarations(plan *p, attempt tried) {
  scope *lost = scope_new(p->scope);
  while (tried.tree && tried.tree->kind == NODE_DECLARATIONS &&
         tried.failed.kind == FAILURE_ERROR && !p->has_given_up) {
    const node *faulty = NULL;
    for (size_t i = 0; i < tried.tree->count; i++)
      if (place_contains(tried.tree->items[i]->place, tried.failed.place))
        faulty = tried.tree->items[i];
    if (!faulty)
      return;
    if (faulty->name && !scope_value(scope_new(NULL), NULL, faulty->name)) {
      binding *placeholder = binding_new(BINDING_REMOVED, faulty->name, faulty->place);
      placeholder->detail =
          tried.failed.hint && tried.left_out.count ? tried.failed.hint : tried.failed.message;
      table_put(&lost->values, faulty->name, placeholder);
      if (!scope_value(p->scope, NULL, faulty->name))
        table_put(&p->scope->values, faulty->name, placeholder);
    }
    HEAP_PUSH(tried.left_out.items, tried.left_out.count, tried.failed.place);
    tried.in = lost;
    if (try(&tried)) {
      accept(p, (step){tried.made});
      return;
    }
    plan_report(p, &tried.failed);
  }
}

// Reports a block's error, and keeps later uses of its definitions from being errors too.
static void refuse(plan *p, attempt whole, const failure *failed, const scope *placeholders) {
  plan_report(p, failed);
  if (p->run)
    keep_good_declarations(p, whole);
  else if (!p->session->settings.keep_going)
    scope_merge(p->scope, placeholders);
}

// With `apart`, a faulty block that was likely meant as several is handed back as those.
static void plan_code(plan *p, place block, places *apart) {
  attempt whole = {p, p->scope, block};
  if (try(&whole)) {
    if (whole.tree)
      accept(p, (step){whole.made});
    return;
  }
  failure failed = whole.failed;
  scope *placeholders = whole.tree ? statement_placeholders(whole.tree) : scope_new(NULL);
  split_job statements = {block, block_statements}, meant = {block, block_apart};
  if (failed.kind == FAILURE_ERROR && plan_guard(p, cut, &statements, &failed) &&
      statements.pieces.count > 1) {
    if (apart && p->is_pasted && p->depth == 0) {
      *apart = statements.pieces;
      return;
    }
    if (all_parse(&whole, statements.pieces, &failed) &&
        read_in_turn(p, statements.pieces, &failed, placeholders))
      return;
  }
  if (apart && failed.kind == FAILURE_ERROR && plan_guard(p, cut, &meant, &failed) &&
      meant.pieces.count > 1) {
    *apart = meant.pieces;
    return;
  }
  bool is_group = whole.tree && whole.tree->kind == NODE_DECLARATIONS;
  failed = is_group ? whole.failed : failed;
  if (failed.kind == FAILURE_ERROR)
    run_review((review_job){p, .block = block, .failed = &failed});
  refuse(p, whole, &failed, placeholders);
}

// ---- Files and modules ----

// The prompt and boot files change the session's settings. A script changes only its own copy.
static file_settings *settings_of(plan *p) {
  if (!p->files)
    p->files = p->run ? &p->session->files : heap_copy(&p->session->files, sizeof(file_settings));
  return p->files;
}

// False if it failed, which has been reported.
static bool run_reporting(plan *p, void (*work)(void *), void *data) {
  failure failed;
  bool done = plan_guard(p, work, data, &failed);
  if (!done)
    plan_report(p, &failed);
  return done;
}

typedef struct {
  plan *plan;
  const char *path;
  place where;
  const source *text;
} open_job;

static void read_file(void *data) {
  open_job *job = data;
  plan *p = job->plan;
  guard_note(&job->where);
  if (p->depth >= MAX_SCRIPT_DEPTH)
    guard_exceed("scripts may be nested only %d deep; does this one load itself?",
                 MAX_SCRIPT_DEPTH);
  HEAP_PUSH(p->reads, p->read_count, job->path);
  if (file_status_of(job->path).kind == FILE_OTHER)
    guard_fail("%s is not an ordinary file, and reading it might never end", job->path);
  job->text = source_from_file(job->path, p->session->settings.source_limit);
}

// NULL if it cannot be read, which has been reported at `where`.
static const source *open_file(plan *p, const char *path, place where) {
  open_job job = {p, path, where};
  return run_reporting(p, read_file, &job) ? job.text : NULL;
}

// Whether the rest of a file that another file has named should be left unread. A script that loads
// itself twice would otherwise reach the limit on nesting 65,536 times.
static bool must_stop(const plan *p) {
  return p->has_given_up ||
         (p->first_error && p->first_error->kind != FAILURE_ERROR && p->depth > 0);
}

static void plan_imports(plan *p, place text);

// Plans a file as a Haskell module, whose definitions may come in any order, and gives a new scope
// with them. A file that is no module is planned as a script instead, and the result is NULL.
static const scope *plan_module(plan *p, const source *text, const scope *outer) {
  scope *importer = p->scope, *own = scope_new(outer);
  attempt whole = {p, own, place_of_all(text)};
  p->depth++;
  p->scope = own;
  plan_imports(p, whole.text);
  bool is_good = try(&whole);
  bool is_module = whole.tree && whole.tree->kind == NODE_DECLARATIONS &&
                   (is_good || module_header_of(whole.text).module);
  if (is_module && is_good)
    accept(p, (step){whole.made});
  else if (is_module)
    refuse(p, whole, &whole.failed, statement_placeholders(whole.tree));
  p->scope = importer;
  if (!is_module)
    plan_script(p, text, false);
  p->depth--;
  return is_module ? own : NULL;
}

// `:load`. As in GHCi, all of the module's names become visible, and so do its imports.
static void load_file(plan *p, const char *path, place where) {
  const source *text = open_file(p, path, where);
  const scope *defined = text ? plan_module(p, text, p->scope) : NULL;
  if (text)
    files_note_loaded(settings_of(p), path, (module_clause){0});
  if (!defined)
    return;
  scope_merge(p->scope, defined);
  symbol name = module_header_of(place_of_all(text)).module;
  if (name)
    table_put(&p->scope->own_modules, name, (void *)defined);
}

typedef struct {
  module_clause header;
  const scope *defined; // NULL if the file is a script
  bool is_finished;
} imported_module;

// An imported module sees only the library and its own imports. It is planned once in a plan.
static void import_file(plan *p, const char *path, const module_clause *import) {
  char real[MAX_PATH_BYTES];
  symbol key = symbol_of(file_real_path(path, real) ? real : path);
  imported_module *module = table_get(&p->modules, key);
  if (module && !module->is_finished) {
    plan_report(p, &(failure){FAILURE_ERROR, import->place,
                              string_format(
                                  "the module %s imports itself, directly or through other modules",
                                  import->module)});
    return;
  }
  if (!module) {
    const source *text = open_file(p, path, import->place);
    if (!text)
      return;
    module = heap_copy(&(imported_module){module_header_of(place_of_all(text))}, sizeof *module);
    table_put(&p->modules, key, module);
    module->defined = plan_module(p, text, NULL);
    module->is_finished = true;
  }
  if (module->defined)
    module_expose(p->scope, module->defined, &module->header, import);
  if (p->scope == p->session->prompt || p->scope == p->session->boot)
    files_note_loaded(settings_of(p), path, *import);
}

// A module that is neither tidalc's nor in a file is an error only where one of its names is used.
static void plan_import(plan *p, const module_clause *import) {
  const char *path = scope_unknown_module(NULL, import->module)
                         ? files_find_module(settings_of(p), import->module, import->place.source)
                         : NULL;
  if (path)
    import_file(p, path, import);
}

static void plan_imports(plan *p, place text) {
  module_clauses imports = imports_of(text);
  for (size_t i = 0; i < imports.count && !must_stop(p); i++)
    plan_import(p, &imports.items[i]);
}

// ---- Commands ----

typedef struct {
  plan *plan;
  place text, argument;
  const session_command *command;
  buffer out;
} command_job;

static void run_script(command_job *job) {
  plan *p = job->plan;
  const char *path = files_find(settings_of(p), job->argument);
  // Emacs's plugin asks GHC where Tidal's boot file is, and sends the path even if it is wrong.
  if (p->run && p->depth == 0 && p->session->settings.is_live && !file_exists(path) &&
      strcmp(path_file_name(path), "BootTidal.hs") == 0) {
    log_notice("there is no %s; tidalc needs no boot file, and is ready", path);
    return;
  }
  const source *text = open_file(p, path, job->text);
  p->depth++;
  if (text)
    plan_file(p, text);
  p->depth--;
}

static void run_add(command_job *job) {
  const file_settings *files = settings_of(job->plan);
  places targets = argument_words(job->argument);
  if (file_exists(files_find_target(files, job->argument))) // a path with spaces and no quotes
    targets = (places){&job->argument, 1};
  for (size_t i = 0; i < targets.count && !must_stop(job->plan); i++)
    load_file(job->plan, files_find_target(files, targets.items[i]), targets.items[i]);
}

static void run_load(command_job *job) {
  if (job->plan->depth == 0)
    settings_of(job->plan)->loaded = NULL;
  run_add(job);
}

static void reload_oldest_first(plan *p, const module_list *files, place where) {
  if (!files)
    return;
  reload_oldest_first(p, files->next, where);
  if (files->import.module)
    import_file(p, files->path, &files->import);
  else if (!must_stop(p))
    load_file(p, files->path, where);
}

static void run_reload(command_job *job) {
  job->plan->modules = (table){0};
  reload_oldest_first(job->plan, settings_of(job->plan)->loaded, job->text);
}

// `:module + A B` imports them. Nothing is ever taken out of scope.
static void run_module(command_job *job) {
  places words = argument_words(job->argument);
  for (size_t i = 0; i < words.count; i++) {
    const char *name = place_text(words.items[i]);
    if (name[0] == '-')
      return;
    name += strspn(name, "+*");
    if (*name)
      plan_import(job->plan, &(module_clause){symbol_of(name), words.items[i]});
  }
}

static bool is_called(const command_job *job, const char *name) {
  return strcmp(job->command->name, name) == 0;
}

// Cuts the text into the command's name, which it gives, and its argument.
static const char *split_command(command_job *job) {
  const char *text = job->text.source->text;
  while (text[job->text.begin] != ':')
    job->text.begin++;
  while (strchr(" \t\n", text[job->text.end - 1]))
    job->text.end--;
  place word = job->text, *argument = &job->argument;
  for (word.end = ++word.begin; word.end < job->text.end && !strchr(" \t\n", text[word.end]);)
    word.end++;
  *argument = (place){word.source, word.end, job->text.end};
  while (argument->begin < argument->end && strchr(" \t\n", text[argument->begin]))
    argument->begin++;
  return place_text(word);
}

static const session_command *find_command(const session *s, const char *name) {
  nearest search = {.wanted = name};
  for (const session_command *each = s->settings.commands; *name && each->name; each++) {
    if (strncmp(name, each->name, strlen(name)) == 0)
      return each;
    nearest_offer(&search, each->name);
  }
  guard_fail_at((place){0},
                search.best ? string_format("did you mean `:%s`?", search.best)
                            : "`:help` lists the commands",
                "there is no command `:%s`", name);
}

// All of a command but the planning of files, which has guards of its own.
static void begin_command(void *data) {
  command_job *job = data;
  plan *p = job->plan;
  const char *name = split_command(job);
  guard_note(&job->text);
  job->command = find_command(p->session, name);
  bool is_empty = job->argument.begin == job->argument.end;
  bool has_flags = !is_empty && strchr("+-\"", job->text.source->text[job->argument.begin]);
  if (is_empty && (is_called(job, "script") || is_called(job, "load") || is_called(job, "add")))
    guard_fail("this command needs the name of a file");
  if (is_called(job, "cd"))
    files_change_folder(settings_of(p), job->argument);
  else if (has_flags &&
           (is_called(job, "set") || is_called(job, "seti") || is_called(job, "unset")))
    files_set_flags(settings_of(p), job->argument, !is_called(job, "unset"));
  else if (job->command->run)
    job->command->run(p->session, p->scope, job->argument, &job->out);
}

static void plan_command(plan *p, place block) {
  static const struct {
    const char *name;
    void (*run)(command_job *job);
  } file_commands[] = {{"script", run_script},
                       {"load", run_load},
                       {"add", run_add},
                       {"reload", run_reload},
                       {"module", run_module}};
  command_job job = {p, block};
  if (!run_reporting(p, begin_command, &job))
    return;
  if (job.out.length > 0)
    accept(p, (step){.output = job.out.bytes});
  for (size_t i = 0; i < sizeof file_commands / sizeof *file_commands; i++)
    if (is_called(&job, file_commands[i].name))
      file_commands[i].run(&job);
}

// ---- Blocks ----

static void plan_one(plan *p, place block, places *apart) {
  if (p->depth == 0)
    p->outer_block = block;
  if (block_is_command(block)) {
    plan_command(p, block);
    return;
  }
  plan_imports(p, block);
  plan_code(p, block, apart);
}

void plan_block(plan *p, place block) { plan_one(p, block, NULL); }

// Whether a line is indented, and no blank line or command lies between it and the text before it.
static bool continues(place before, place line) {
  const char *gap = place_text((place){line.source, before.end, line.begin});
  return gap[0] && strchr(" \t", gap[strlen(gap) - 1]) && !strstr(gap, "\n\n") &&
         !strstr(gap, "\n:");
}

static void plan_each(plan *p, places blocks, bool stops_at_error) {
  for (size_t i = 0; i < blocks.count && !(p->run && p->session->has_quit); i++) {
    if (must_stop(p) || (p->first_error && stops_at_error))
      return;
    place block = blocks.items[i];
    if (settings_of(p)->is_multi_line && !block_is_command(block) && line_opens_block(block))
      while (i + 1 < blocks.count && continues(block, blocks.items[i + 1]))
        block.end = blocks.items[++i].end;
    places apart = {0};
    plan_one(p, block, &apart);
    plan_each(p, apart, stops_at_error);
  }
}

static void plan_blocks(plan *p, const source *text, places (*cut_text)(place),
                        bool stops_at_error) {
  split_job job = {place_of_all(text), cut_text};
  run_reporting(p, cut, &job);
  plan_each(p, job.pieces, stops_at_error);
}

void plan_script(plan *p, const source *text, bool stops_at_error) {
  plan_blocks(p, text, blocks_of_script, stops_at_error);
}

void plan_file(plan *p, const source *text) {
  const char *extension = strrchr(text->name, '.');
  bool is_script =
      extension && (strcmp(extension, ".tidalc") == 0 || strcmp(extension, ".tidal") == 0);
  plan_blocks(p, text, is_script ? blocks_of_script : blocks_of_lines, false);
}
