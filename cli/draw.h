// Drawing, for the prompt and for the commands that make pictures.
#pragma once

#include "lang/session.h"
#include "runtime/draw/picture.h"

// `:draw EXPR`
void draw_at_prompt(session *s, const scope *in, place argument, buffer *out);

// An empty picture for a file, or for standard output if the path is NULL.
picture draw_blank(const char *path);

// Writes a picture to that file, or prints it. False, with an error, if the file cannot be written.
bool draw_write(const picture *f, const char *path);
