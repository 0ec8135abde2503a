// `tidalc devices`: the audio, MIDI and serial ports that there are.
#include "cli/command.h"

static int run_devices(const arguments *given) {
  if (given->operand_count > 0)
    arguments_refuse(given, "`devices` takes nothing after it");
  for (const attachment *const *part = attachments; *part; part++)
    if ((*part)->list_devices)
      (*part)->list_devices();
  return 0;
}

const command devices_command = {
    .name = "devices",
    .operands = "",
    .summary = "List the audio, MIDI and serial ports.",
    .run = run_devices,
};
