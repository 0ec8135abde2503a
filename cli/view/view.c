// The --view option of playing: a full-screen view on a thread of its own.

#include "cli/command.h"
#include "cli/view/frame.h"
#include "cli/view/screen.h"
#include "lang/session.h"
#include "platform/clock.h"
#include "platform/console.h"
#include "platform/thread.h"
#include "runtime/value/heap.h"

#if HAVE_NCURSES

enum { FRAME_MILLISECONDS = 33 };

// How long a terminal that has stopped reading may keep us from exiting.
static const double max_exit_seconds = 2;

typedef struct {
  atomic_bool is_running, must_stop, has_stopped;
  _Atomic(const save *) saves;
  thread_id thread;
  messages messages;
  frame frame;
  canvas canvas;
} live_view;

// This thread keeps the normal priority, because a garbage collection waits for every thread, and
// the scheduler waits for the collection.
static void *run(void *context) {
  live_view *view = context;
  while (!view->must_stop) {
    screen_fit(&view->canvas);
    frame_draw(&view->frame, &view->canvas, view->saves);
    screen_show(&view->canvas);
    for (int key = screen_key(FRAME_MILLISECONDS); key != PRESSED_NOTHING && !view->must_stop;
         key = screen_key(0))
      frame_press(&view->frame, key);
  }
  screen_close();
  view->has_stopped = true;
  return NULL;
}

static void detach(void *context) {
  live_view *view = context;
  if (!atomic_exchange(&view->is_running, false))
    return;
  view->must_stop = true;
  for (double deadline = clock_now() + max_exit_seconds;
       !view->has_stopped && clock_now() < deadline;)
    clock_sleep_until(clock_now() + 0.005);
  if (view->has_stopped)
    thread_join_collected(view->thread);
  else
    screen_restore();
  messages_release(&view->messages);
}

static int start(void *context, sequencer *live) {
  live_view *view = context;
  mutex_init(&view->messages.lock);
  if (!screen_open())
    return EXIT_FAULT;
  view->frame = (frame){live, &view->messages};
  if (!thread_start_collected(&view->thread, run, view)) {
    screen_close();
    log_error("cannot start a thread for --view");
    return EXIT_FAULT;
  }
  view->is_running = true;
  log_divert(messages_add, &view->messages);
  return 0;
}

static void loaded(void *context, const script *file) {
  live_view *view = context;
  if (!view->is_running)
    return;
  save *newest = heap_new(sizeof *newest), *last = newest;
  *newest = (save){file->path, file->text, file->first_error, clock_now()};
  const source *faulty = file->first_error ? file->first_error->place.source : NULL;
  if (faulty && symbol_of(faulty->name) == file->path)
    newest->text = faulty;
  for (const save *each = view->saves; each; each = each->older)
    if (each->path != file->path) {
      save *copy = heap_copy(each, sizeof *each);
      last->older = copy;
      last = copy;
    }
  last->older = NULL;
  view->saves = newest;
}

#else

static int start(void *context, sequencer *live) {
  (void)context, (void)live;
  log_error("this build of tidalc was made without ncurses, which --view needs");
  return EXIT_FAULT;
}

#endif

static int attach(void *context, const arguments *given, sequencer *live) {
  if (!arguments_text(given, "view"))
    return 0;
  if (!console_is_terminal(CONSOLE_OUTPUT))
    log_error("--view needs a terminal as standard output");
  else if (given->operand_count == 0 && !arguments_text(given, "e") &&
           console_is_terminal(CONSOLE_INPUT))
    log_error("--view needs a script to play, as in tidalc --view song.tidalc");
  else
    return start(context, live);
  return EXIT_USAGE;
}

static const option options[] = {
    {"view", NULL, "fill the terminal with the script and a piano roll as it plays"},
    {0},
};

const attachment view_attachment = {
    .options = options,
    .attach = attach,
#if HAVE_NCURSES
    .context_size = sizeof(live_view),
    .detach = detach,
    .loaded = loaded,
#endif
};
