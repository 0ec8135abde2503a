// The library's documentation, taken from the comments and signatures at its definitions.
#pragma once

#include "lang/library/index.h"
#include "runtime/value/buffer.h"

// The public entry for a name, with or without brackets round an operator; a value before a type.
// If there is none, it fails the guard and suggests the nearest.
const library_entry *documentation_find(const char *name, place where);

// "rev", or "(|+)".
const char *documentation_name(const char *prefix, const char *name);

// A value's type as it is written in the library, on one line.
const char *documentation_type(const library_entry *entry);

// What is said about one name.
typedef struct {
  const char *signature;   // `name :: type`, or a type's declaration
  const char *description; // lines that each end in a newline; may be ""
  const char *examples;    // the same
} documentation;

documentation documentation_of(const library_entry *entry);

typedef struct {
  symbol title;
  const library_entry **entries;
  size_t count;
} documentation_topic;

// The whole reference, sorted by title.
documentation_topic *documentation_topics(size_t *count);

// `name :: type`, what it does, and its examples.
void documentation_add_entry(buffer *out, const library_entry *entry);

// What `tidalc doc` prints for a name or a topic's title; for "", the topics.
void documentation_add(buffer *out, const char *subject, place where);

// Every topic's title, on a line that starts with "# ", and then its entries.
void documentation_add_all(buffer *out);
