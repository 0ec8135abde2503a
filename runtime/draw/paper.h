// The back end for files: SVG, PNG and PDF, through cairo.
#pragma once

#include "runtime/draw/figure.h"

enum { PAPER_WIDTH = 960 };

typedef enum { PAPER_UNKNOWN, PAPER_SVG, PAPER_PNG, PAPER_PDF } paper_format;

// By the ending of its name.
paper_format paper_format_of(const char *path);

// Writes the file whole, or logs why not and gives false.
bool paper_write(const figure *f, const char *path);
