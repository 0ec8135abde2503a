// Turning blocks into steps: the two readings of a block, commands, and files inside files.
#include "lang/plan.h"

#include <stdlib.h>
#include <string.h>

#include "lang/check/lookup.h"
#include "lang/review.h"
#include "lang/syntax/blocks.h"
#include "lang/syntax/source.h"
#include "platform/clock.h"
#include "platform/file.h"
#include "runtime/base/nearest.h"
#include "runtime/value/heap.h"

enum { MAX_SCRIPT_DEPTH = 16 }; // far more than anyone nests; it stops a script that loads itself

// Once the heap is full, every further block would be told so.
enum { MAX_LIMITS_MET = 8 };

// In time limits: two endless statements in a script are each reported, and a third ends the load.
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

// One try at one statement.
typedef struct {
  plan *plan;
  const scope *in;
  place text;
  bool reads_only;
  places left_out; // declarations to do without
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
  guard_poll(0); // or a script of small statements would never be looked at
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
  p->warnings.is_script = !p->run;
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

// Whether each piece of a refused block parses. If one does not, its error is the better one where
// the reading of the whole never got into it.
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

// Makes what can be made of declarations that have a fault, so that one bad line of a boot file's
// long `let` does not cost `d1`. A lost name that tidalc has itself means tidalc's.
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
      statements.pieces.count > 1 && all_parse(&whole, statements.pieces, &failed) &&
      read_in_turn(p, statements.pieces, &failed, placeholders))
    return;
  if (apart && failed.kind == FAILURE_ERROR && plan_guard(p, cut, &meant, &failed) &&
      meant.pieces.count > 1) {
    *apart = meant.pieces;
    return;
  }
  bool is_group = whole.tree && whole.tree->kind == NODE_DECLARATIONS;
  failed = is_group ? whole.failed : failed;
  if (failed.kind == FAILURE_ERROR)
    run_review((review_job){p, .block = block, .failed = &failed});
  plan_report(p, &failed);
  if (p->run)
    keep_good_declarations(p, whole);
  else if (!p->session->settings.keep_going)
    scope_merge(p->scope, placeholders);
}

typedef struct {
  plan *plan;
  place text;
  buffer out;
  const source *file; // to be planned next
  bool is_load;
} command_job;

static const char *path_at(place argument) {
  const char *path = place_text(argument);
  size_t length = strlen(path);
  if (length >= 2 && path[0] == '"' && path[length - 1] == '"')
    path = string_copy(path + 1, length - 2);
  if (strncmp(path, "~/", 2) == 0 && getenv("HOME"))
    path = string_format("%s%s", getenv("HOME"), path + 1);
  return strcmp(path, "-") == 0 ? "./-" : path;
}

static void open_file(command_job *o, place argument) {
  plan *p = o->plan;
  if (argument.begin == argument.end)
    guard_fail("this command needs the name of a file");
  if (p->depth >= MAX_SCRIPT_DEPTH)
    guard_exceed("scripts may be nested only %d deep; does this one load itself?",
                 MAX_SCRIPT_DEPTH);
  const char *path = path_at(argument);
  HEAP_PUSH(p->reads, p->read_count, path);
  if (file_status_of(path).kind == FILE_OTHER)
    guard_fail("%s is not an ordinary file, and reading it might never end", path);
  o->file = source_from_file(path, p->session->settings.source_limit);
}

static bool abbreviates(const char *word, const char *name) {
  return strncmp(word, name, strlen(word)) == 0;
}

static void run_command(void *data) {
  command_job *o = data;
  const char *text = o->text.source->text;
  while (text[o->text.begin] != ':')
    o->text.begin++;
  while (strchr(" \t\n", text[o->text.end - 1]))
    o->text.end--;
  guard_note(&o->text);
  place word = o->text, argument = o->text;
  for (word.end = ++word.begin; word.end < o->text.end && !strchr(" \t\n", text[word.end]);)
    word.end++;
  for (argument.begin = word.end;
       argument.begin < argument.end && strchr(" \t\n", text[argument.begin]);)
    argument.begin++;
  const char *name = place_text(word);
  nearest search = {.wanted = name};
  for (const session_command *each = o->plan->session->settings.commands; *name && each->name;
       each++) {
    if (each->run && abbreviates(name, each->name)) {
      each->run(o->plan->session, o->plan->scope, argument, &o->out);
      return;
    }
    nearest_offer(&search, each->name);
  }
  o->is_load = abbreviates(name, "load");
  if (!*name || !(o->is_load || abbreviates(name, "script")))
    guard_fail_at(o->text,
                  search.best ? string_format("did you mean `:%s`?", search.best)
                              : "`:help` lists the commands",
                  "there is no command `:%s`", name);
  open_file(o, argument);
}

// `:load` is for a Haskell module, whose definitions may come in any order; or else for a script.
static void plan_module(plan *p, const source *text) {
  attempt whole = {p, p->scope, place_of_all(text)};
  if (try(&whole) && whole.tree && whole.tree->kind == NODE_DECLARATIONS)
    accept(p, (step){whole.made});
  else
    plan_script(p, text, false);
}

static void plan_command(plan *p, place block) {
  command_job given = {p, block};
  failure failed;
  if (!plan_guard(p, run_command, &given, &failed)) {
    plan_report(p, &failed);
    return;
  }
  if (given.out.length > 0)
    accept(p, (step){.output = given.out.bytes});
  if (!given.file)
    return;
  p->depth++;
  (given.is_load ? plan_module : plan_file)(p, given.file);
  p->depth--;
}

static void plan_one(plan *p, place block, places *apart) {
  if (block_is_command(block))
    plan_command(p, block);
  else
    plan_code(p, block, apart);
}

void plan_block(plan *p, place block) { plan_one(p, block, NULL); }

static void plan_each(plan *p, places blocks, bool stops_at_error) {
  for (size_t i = 0; i < blocks.count && !(p->run && p->session->has_quit); i++) {
    // A script that loads itself twice would otherwise meet its limit 65,536 times.
    bool must_stop =
        stops_at_error || (p->first_error && p->first_error->kind != FAILURE_ERROR && p->depth > 0);
    if (p->first_error && (must_stop || p->has_given_up))
      return;
    places apart = {0};
    plan_one(p, blocks.items[i], &apart);
    plan_each(p, apart, stops_at_error);
  }
}

static void plan_blocks(plan *p, const source *text, places (*cut_text)(place),
                        bool stops_at_error) {
  split_job job = {place_of_all(text), cut_text};
  failure failed;
  if (!plan_guard(p, cut, &job, &failed))
    plan_report(p, &failed);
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
