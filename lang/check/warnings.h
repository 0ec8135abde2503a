// Warnings about code that is valid, but hardly ever does what was meant.
#pragma once

#include "lang/library/scope.h"

// `d1 = ...` and its kin, which define a name that was meant to be used.
void warn_of_stray_definition(const binding *defined);

// `let a = fast 2 a`, meant to build on an earlier `a`. The scope does not hold the new one yet.
void warn_of_redefinition(const scope *in, const binding *defined);

// Up to Tidal 0.9, the statement `cps 0.5` set the tempo.
void warn_of_bare_cps(const node *statement);
