// Fingerprints tell, across a reload, which statements are unchanged. They cover a tree's structure
// and the fingerprints of the definitions that it uses, but not its place, layout or comments.
#pragma once

#include "lang/library/scope.h"

// Gives definitions that use one another their fingerprints.
void fingerprint_group(const bindings *group);

// Gives fingerprints to the types that a statement declares, once their names are in the scope.
void fingerprint_types(const scope *in, const node *declarations);

// Gives fingerprints to the definitions inside a tree. Call it before the two functions below.
void fingerprint_lets(const node *tree);

// Never 0.
uint64_t fingerprint_of(const node *tree);

// Gives an origin to the action, or to each action of it if it is a `do`. `seen` holds those given
// so far in this script, so that the same text twice gets two.
void fingerprint_actions(node *action, table *seen);
