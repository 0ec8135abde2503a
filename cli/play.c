// `tidalc [FILE...]`: joins the attachments to a live stage and runs it.
#include "cli/command.h"

static int run_play(const arguments *given) { arguments_refuse(given, "this build cannot play"); }

const command play_command = {
    .operands = "[FILE...]",
    .summary = "Play the files, reload each when it is saved, and evaluate standard input.",
    .reads_scripts = true,
    .run = run_play,
};
