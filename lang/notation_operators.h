// What mini-notation's operators do to patterns, where no builder of the runtime does just that.
#pragma once

#include "lang/notation_tree.h"

// Plays `p` at each of the rates divided by `per`; with `slower`, at the inverse of that.
const pattern *notation_speed(const pattern *rates, rational per, bool slower, const pattern *p);

// `from .. to`.
const pattern *notation_range(const pattern *from, const pattern *to);

// `^name`.
const pattern *notation_control(const text *name, word_kind words);
