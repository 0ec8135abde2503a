// The --link option of playing, and the switch behind `enableLink` and `disableLink`.
#include "devices/output/link.h"
#include "cli/command.h"

// `link` is NULL if this build has none.
static bool try_turning(output *link, bool on) {
#if HAVE_LINK
  if (link)
    return link_output_turn(link, on);
#endif
  if (on && !link)
    log_error("this build of tidalc was made without Ableton Link");
  return !on;
}

static void turn(void *link, bool on) { try_turning(link, on); }

static void refuse(void *unused, bool on) {
  (void)unused;
  if (on)
    log_warning("Link stays off, since --midi-clock-in sets the tempo");
}

static int attach(void *context, const arguments *given, sequencer *live) {
  (void)context;
  bool is_wanted = arguments_text(given, "link") != NULL;
  if (arguments_text(given, "midi-clock-in")) {
    if (is_wanted)
      arguments_refuse(given, "only one of --midi-clock-in and --link can set the tempo");
    sequencer_set_link_switch(live, refuse, NULL);
    return 0;
  }
  output *link = NULL;
#if HAVE_LINK
  if ((link = link_output_new(live)))
    sequencer_add_route(live, NULL, link);
#endif
  sequencer_set_link_switch(live, turn, link);
  return !is_wanted || try_turning(link, true) ? 0 : EXIT_FAULT;
}

static const option options[] = {
    {"link", NULL, "share tempo and phase over Ableton Link"},
    {0},
};

const attachment link_attachment = {.options = options, .attach = attach};
