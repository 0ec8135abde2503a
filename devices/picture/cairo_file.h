// The back end for files: SVG, PNG and PDF, through cairo.
#pragma once

#include "runtime/draw/picture.h"

enum { PICTURE_WIDTH = 960 };

typedef enum { PICTURE_UNKNOWN, PICTURE_SVG, PICTURE_PNG, PICTURE_PDF } picture_file_type;

// By the ending of its name.
picture_file_type picture_file_type_of(const char *path);

// Writes the file whole, or logs why not and gives false.
bool picture_write(const picture *f, const char *path);
