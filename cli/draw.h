// Drawing, for the prompt and for the commands that make pictures.
#pragma once

#include "lang/session.h"
#include "runtime/draw/picture.h"

// `:draw EXPR`
void draw_at_prompt(session *s, const scope *in, place argument, buffer *out);

// An empty figure for a file, or with NULL for standard output.
picture draw_blank(const char *path);

// Writes a figure to that file, or prints it. False, with an error, if the file cannot be written.
bool draw_deliver(const picture *f, const char *path);
