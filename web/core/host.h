// What the parts of the page's C side share. Each thread of the page has its own copy of the core,
// and calls the functions that are marked WEB_EXPORT; web/src/core.ts says how.
#pragma once

#include "lang/session.h"
#include "platform/web.h"

// Call it before any function that evaluates code.
WEB_EXPORT void host_start(void);

// Fails the running guard, after the browser's own stack has overflowed.
WEB_EXPORT void host_report_overflow(void);

// A session with the usual limits. `interrupt`, which stops an evaluation, is for a live one.
session *host_session(sequencer_settings playing, atomic_bool *interrupt);

// An import that takes a place: its source's name, and where it begins and ends.
typedef void place_receiver(const char *source, int line, int column, int end_line, int end_column);

// It leaves out a place that is nowhere, or in the library.
void host_tell_place(place_receiver *receive, place where);
