// The tables of all commands and all attachments.
#include "cli/command.h"

extern const command check_command;
extern const command devices_command;
extern const command doc_command;
extern const command draw_command;
extern const command eval_command;
extern const command listen_command;
extern const command lsp_command;
extern const command query_command;
extern const command render_command;
extern const command sounds_command;
extern const command weave_command;

// --help lists them in this order.
const command *const commands[] = {
    &check_command,  &devices_command, &doc_command,  &draw_command,  &eval_command,
    &listen_command, &lsp_command,     &play_command, &query_command, &render_command,
    &sounds_command, &weave_command,   NULL,
};

extern const attachment osc_attachment;
extern const attachment link_attachment;
extern const attachment midi_attachment;
extern const attachment serial_attachment;
extern const attachment audio_attachment;
extern const attachment listen_attachment;
extern const attachment view_attachment;

// They start, and list their options, in this order. The view is last, because any of the others
// may refuse the call and exit.
const attachment *const attachments[] = {
    &osc_attachment,   &link_attachment,   &midi_attachment, &serial_attachment,
    &audio_attachment, &listen_attachment, &view_attachment, NULL,
};
