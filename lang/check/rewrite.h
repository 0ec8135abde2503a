// Rewriting special names and definitions as ordinary syntax: names that have no declaration, older
// spellings, and definitions by pattern. The resolver calls these.
#pragma once

#include "lang/library/scope.h"

// The binding of `:` or of a tuple's constructor; NULL for any other name.
binding *rewrite_built_in_constructor(const node *name);

// Tidal's modules of chords and scales name each one, so `Chords.major` becomes
// `chordNamed "major"`. False if the name is no such thing.
bool rewrite_table_row(const scope *in, node *name);

// In Tidal 0.9's `t1 (xfadeIn 8)`, a transition's name meant the function and not the command.
void rewrite_old_transition(const binding *callee, node *argument);

// The plain definitions that a NODE_DESTRUCTURE amounts to. `index` is its place among its
// neighbours. `[a, b] = e` gives `all = case e of [a, b] -> (a, (b, ()))`,
// `a = case all of (a, _) -> a` and so on.
node *rewrite_destructure(const node *declaration, size_t index);
