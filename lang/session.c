// Running plans: at the prompt step by step, and for a script all at one instant.
#include "lang/session.h"

#include <string.h>

#include "lang/check/declare.h"
#include "lang/check/infer.h"
#include "lang/check/resolve.h"
#include "lang/commands.h"
#include "lang/compile/compile.h"
#include "lang/fingerprint.h"
#include "lang/plan.h"
#include "lang/show.h"
#include "lang/syntax/source.h"
#include "runtime/base/hash.h"
#include "runtime/scheduler/remote.h"
#include "runtime/value/heap.h"
#include "runtime/value/memo.h"

session_settings session_default_settings(bool is_live) {
  // A collection stops the scheduler, and marking 64 MiB takes about a third of the usual latency.
  return (session_settings){.is_live = is_live,
                            .limits = {.seconds = 5, .memory = (size_t)(is_live ? 64 : 1024) << 20},
                            .source_limit = 4 << 20,
                            .nesting_limit = DEFAULT_NESTING_LIMIT};
}

static const session_command *with_built_in_commands(const session_command *of_host) {
  session_command *all = NULL;
  size_t count = 0;
  for (const session_command *each = built_in_commands; each->name; each++)
    HEAP_PUSH(all, count, *each);
  for (const session_command *each = of_host; each && each->name; each++)
    HEAP_PUSH(all, count, *each);
  HEAP_PUSH(all, count, (session_command){0});
  return all;
}

session *session_new(const session_settings *settings) {
  session made = {*settings, scope_new(NULL), .prompt_text = "tidal> ",
                  .continuation_text = "tidal| "};
  made.settings.limits.interpreter = sequencer_slice_limits(settings->sequencer).interpreter;
  made.settings.limits.interpreter->max_nesting = settings->nesting_limit;
  made.settings.commands = with_built_in_commands(settings->commands);
  made.prompt = scope_new(made.boot);
  return heap_copy(&made, sizeof made);
}

typedef struct {
  const char *name, *bytes;
  size_t length, limit;
  source *text;
} reading;

static void read_source(void *data) {
  reading *r = data;
  r->text = r->bytes ? source_from_bytes(r->name, r->bytes, r->length, r->limit)
                     : source_from_file(r->name, r->limit);
}

source *session_read_bytes(const session *s, const char *name, const char *bytes, size_t length) {
  reading r = {name, bytes, length, s->settings.source_limit};
  return guard_run_reporting(&s->settings.limits, read_source, &r) ? r.text : NULL;
}

source *session_read_file(const session *s, const char *path) {
  return session_read_bytes(s, path, NULL, 0);
}

// Frees the values that definitions have cached, when the heap is getting full. They would make
// every collection longer, and leave too little for later statements. Those that the music uses are
// freed last, since the scheduler must compute them again in time.
static void free_memory(session *s) {
  size_t limit = s->settings.limits.memory;
  if (!limit || heap_used_bytes() < limit / 2)
    return;
  if (heap_allocated_bytes() > s->taken_at_last_cleanup + limit / 8) {
    s->taken_at_last_cleanup = heap_allocated_bytes();
    if (heap_live_bytes() < limit / 2)
      heap_collect();
    if (heap_live_bytes() < limit / 2)
      return;
    memo_forget(NULL);
    heap_collect();
    if (heap_live_bytes() > limit / 4 * 3) {
      memo_forget_all();
      heap_collect();
    }
  }
  if (heap_live_bytes() > limit / 4 * 3)
    remote_switch(session_sequencer(s), EDIT_FORGET, NULL);
}

static void print_value(value shown, const type *of) {
  buffer out = {0};
  show_value(&out, shown, of, 0);
  buffer_add_string(&out, "\n");
  log_write(LOG_OUTPUT, out.bytes, out.length);
}

typedef struct {
  session *session;
  const statement *statement;
  bool prints;
  value *result;
} step_job;

static void run_statement(void *data) {
  const step_job *job = data;
  const statement *ready = job->statement;
  guard_note(&ready->place);
  guard_poll(0);
  if (ready->kind == STATEMENT_ACTION) {
    value result = apply1(ready->work, value_unit());
    if (job->result)
      *job->result = result;
    if (ready->result)
      *ready->result = result;
    else if (job->prints && !type_is(ready->type, "()") &&
             type_head(ready->type)->form == TYPE_NAME && class_admits(CLASS_SHOW, ready->type))
      print_value(result, ready->type);
  } else if (job->prints) {
    print_value(ready->work, ready->type);
  } else if (!job->session->settings.is_live && type_is(ready->type, "Pattern")) {
    sequencer_set_bare(sequencer_current(), to_pattern(ready->work), ready->place);
    job->session->bare_type = type_argument(ready->type, 0);
  }
}

// `result`, unless it is NULL, is given the result of an action.
static bool run_step(plan *p, const step *ready, bool prints, value *result) {
  if (ready->output && prints)
    log_write(LOG_OUTPUT, ready->output, strlen(ready->output));
  if (ready->output || ready->statement.kind == STATEMENT_DECLARATIONS)
    return true;
  failure failed;
  bool done = plan_guard(p, run_statement,
                         &(step_job){p->session, &ready->statement, prints, result}, &failed);
  if (!done)
    plan_report(p, &failed);
  free_memory(p->session);
  return done;
}

// ---- `it` ----

typedef struct {
  session *session;
  const statement *statement;
  value *result; // of an action
  bool generalises;
} it_job;

// To generalise, the expression is checked again with no defaults.
static void define_it(void *data) {
  const it_job *job = data;
  session *s = job->session;
  const statement *done = job->statement;
  binding *it =
      binding_new(job->result ? BINDING_RESULT : BINDING_DEFINITION, SYMBOL("it"), done->place);
  it->is_global = true;
  if (!job->generalises) {
    it->result = job->result;
    it->body = job->result ? NULL : done->expression;
    it->is_checked = true;
    it->fingerprint = done->fingerprint;
    it->scheme = heap_copy(&(scheme){done->type}, sizeof(scheme));
    type_gather_variables(done->type, -1, &it->scheme->variables);
  } else {
    it->body = session_expression(s, s->prompt, done->place);
    infer_declarations(&(binding_groups){&(bindings){&it, 1}, 1});
    fingerprint_group(&(bindings){&it, 1});
  }
  table_put(&s->prompt->values, it->name, it);
  s->it = it;
}

// If the user has defined `it`, that definition stays.
static void note_result(plan *p, const statement *done, value *result) {
  session *s = p->session;
  const binding *old = scope_user_value(s->prompt, NULL, SYMBOL("it"));
  if (p->scope != s->prompt || done->kind == STATEMENT_DECLARATIONS || done->result ||
      (old && old != s->it))
    return;
  // An expression with an older form is accepted only as a statement, so it keeps that type.
  const guard_limits *limits = &s->settings.limits;
  if (result || !done->is_polymorphic ||
      !guard_run(limits, define_it, &(it_job){s, done, .generalises = true}, &(failure){0}))
    guard_run(limits, define_it, &(it_job){s, done, result}, &(failure){0});
}

// ---- At the prompt ----

static bool run_at_once(plan *p, const step *ready) {
  sequencer *on = session_sequencer(p->session);
  value *result = ready->statement.kind == STATEMENT_ACTION ? heap_new(sizeof *result) : NULL;
  if (result)
    sequencer_begin(on, NULL);
  bool done = run_step(p, ready, true, result);
  if (result)
    (done ? sequencer_commit : sequencer_abandon)(on);
  if (done)
    note_result(p, &ready->statement, result);
  return done;
}

void session_enter_pasted(session *s, const source *text) {
  plan_script(&(plan){s, s->prompt, run_at_once, .is_pasted = true}, text, false);
  free_memory(s);
}

bool session_enter(session *s, place block) {
  plan p = {s, s->prompt, run_at_once};
  plan_block(&p, block);
  free_memory(s);
  return !p.first_error;
}

bool session_enter_script(session *s, const source *text) {
  plan p = {s, s->prompt, run_at_once};
  plan_script(&p, text, !s->settings.keep_going);
  free_memory(s);
  return !p.first_error || s->settings.keep_going;
}

bool session_boot(session *s, const char *path) {
  const source *text = session_read_file(s, path);
  if (text)
    plan_file(&(plan){s, s->boot, run_at_once}, text);
  return text != NULL;
}

// ---- Scripts ----

bool session_check(session *s, const source *text) {
  plan p = {s, scope_new(s->boot),
            .warnings = {.is_heard = true, .has_notes = true, .sounds = s->sounds}};
  plan_script(&p, text, false);
  return !p.first_error;
}

// While playing, a script's bare values are printed when they are new, and not on every save.
static bool is_new_output(const session *s, const script *file, table *shown, const step *ready) {
  uint64_t fingerprint = ready->output
                             ? hash_bytes(HASH_START, ready->output, strlen(ready->output)) | 1
                             : ready->statement.fingerprint;
  if (!s->settings.is_live || !fingerprint)
    return false;
  table_put(shown, (const void *)fingerprint, (void *)fingerprint);
  return !table_get(&file->shown, (const void *)fingerprint);
}

static bool run_plan(plan *p, script *file) {
  session *s = p->session;
  table shown = {0};
  sequencer_begin(session_sequencer(s), file->path);
  for (size_t i = 0; i < p->count; i++) {
    bool done = run_step(p, &p->steps[i], is_new_output(s, file, &shown, &p->steps[i]), NULL);
    if (!done && (!s->settings.keep_going || p->has_given_up)) {
      sequencer_abandon(session_sequencer(s));
      return false;
    }
  }
  sequencer_commit(session_sequencer(s));
  file->shown = shown;
  return true;
}

bool session_load(session *s, script *file, const source *text, const script *earlier) {
  plan p = {s, scope_new(earlier && earlier->scope ? earlier->scope : s->boot)};
  HEAP_PUSH(p.reads, p.read_count, file->path);
  plan_script(&p, text, false);
  bool usable = !p.first_error || (s->settings.keep_going && !p.has_given_up);
  bool loaded = usable && run_plan(&p, file);
  file->first_error = p.first_error;
  file->reads = p.reads;
  file->read_count = p.read_count;
  if (loaded) {
    file->text = text;
    file->scope = p.scope;
    scope_merge(s->prompt, p.scope);
  }
  p.steps = NULL;
  free_memory(s);
  return loaded;
}

// ---- Expressions ----

node *session_expression(const session *s, const scope *in, place code) {
  node *tree = statement_read(in, code, &(statement_options){s->settings.nesting_limit});
  if (!tree || tree->kind == NODE_DECLARATIONS || tree->kind == NODE_BIND)
    guard_fail_at(tree ? tree->place : code, NULL, "an expression is needed here");
  resolve_expression(in, tree);
  return tree;
}

typedef struct {
  const session *session;
  place code, wanted;
  value *result;
} evaluation;

static void evaluate(void *data) {
  const evaluation *job = data;
  guard_note(&job->code);
  node *tree = session_expression(job->session, job->session->prompt, job->code);
  infer_as(tree, declare_signature(NULL, syntax_read_type(job->wanted), 1)->type);
  *job->result = force(compile_expression(tree));
}

bool session_evaluate(session *s, const char *name, const char *code, const char *wanted,
                      value *result) {
  const source *text = session_read_bytes(s, name, code, strlen(code));
  const source *signature = session_read_bytes(s, name, wanted, strlen(wanted));
  return text && signature &&
         guard_run_reporting(&s->settings.limits, evaluate,
                             &(evaluation){s, place_of_all(text), place_of_all(signature), result});
}
