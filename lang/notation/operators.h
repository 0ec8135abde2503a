// What mini-notation's operators do to patterns, where no builder of the runtime does just that.
#pragma once

#include "lang/notation/tree.h"

// An operator's argument. As in Tidal, a single word counts as a plain number: it is folded when
// the pattern is built, so its position is not reported, and `a(3,8)` has the rhythm's own steps.
const pattern *notation_argument(const pattern *p);

// Plays `p` at each of the rates divided by `per`; with `slower`, at the inverse of that.
const pattern *notation_speed(const pattern *rates, rational per, bool slower, const pattern *p);

// `from .. to`.
const pattern *notation_range(const pattern *from, const pattern *to);

// `^name`.
const pattern *notation_control(const text *name, word_kind words);
