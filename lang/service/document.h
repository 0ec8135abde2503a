// A document: one version of a text that is being edited, and what checking it has found.
//
// This folder answers an editor's questions as data, for the prompt, the language server and the
// web page. Nothing here runs an action or a host's command, changes the session, or fails the
// caller's guard. Results are on the collected heap. Only the evaluator thread may call it.
//
// An *offset* counts bytes of the text as the host gave it. A *place* is in the document's source,
// where line ends and look-alike characters have been replaced (lang/syntax/source.h).
#pragma once

#include "lang/session.h"

typedef struct document document;

typedef struct {
  size_t begin, end; // offsets
} text_range;

typedef void name_visitor(void *data, const char *name);

typedef struct {
  const session *session; // gives the limits and the names of the `:commands`
  const scope *scope;     // the definitions that the text sees: the session's `boot` or `prompt`
  // Visits the names of the host's sounds, other than the built-in ones; or NULL.
  void (*visit_sounds)(void *host, name_visitor *visit, void *data);
  void *host;
} document_settings;

// The name is the text's path, if it has one. The text is UTF-8, and is copied. It is checked when
// an answer first needs that.
document *document_new(const document_settings *settings, const char *name, const char *text,
                       size_t length);

typedef struct {
  text_range range;
  const char *text; // replaces the range
} text_edit;

typedef struct {
  text_range range;
  severity severity;
  const char *message;
  const char *hint; // or NULL
  text_edit fix;    // the code that the hint offers; its text is NULL if there is none
  place origin;     // where the fault is, which may be in a file that `:script` read; or nowhere
} diagnostic;

typedef struct {
  diagnostic *items;
  size_t count;
} diagnostics;

// The errors and warnings of every block. One in another file is shown at the `:script` line.
diagnostics document_diagnostics(document *d);

// The block that holds an offset or is on its line, as an editor would send it. False if none does.
bool document_block_at(document *d, size_t offset, text_range *block);

// The decoded text. It is empty if the host's text was refused, which is then a diagnostic.
const source *document_source(const document *d);

// Converting between offsets and places in that source.
text_range document_range(const document *d, place where);
uint32_t document_source_offset(const document *d, size_t offset);

// A scope with the definitions of a boot file, in front of `settings->scope`. Its actions are not
// run, and its faults are reported as usual.
const scope *document_boot_scope(const document_settings *settings, const char *path);

// ---- For the other files of this folder ----

const document_settings *document_settings_of(const document *d);

// The block at a source offset, extended to the offset if only space on the same line, or the
// start of the next line, lies between. Nowhere if there is none.
place document_block_near(document *d, uint32_t at);

// The definitions that the code at a source offset sees.
scope *document_scope_at(document *d, uint32_t at);

// The definitions that the document itself makes, refused ones too, in the order of the text.
bindings document_definitions(document *d);

// Runs work under limits that suit an editor. False if it failed; nothing is reported.
bool document_try(const document *d, void (*work)(void *), void *data);
