# The language, from text to a running session.
libtidalc_a_SOURCES += \
  lang/syntax/blocks.c lang/syntax/blocks.h lang/syntax/declarations.c lang/syntax/desugar.c \
  lang/syntax/desugar.h lang/syntax/fixity.c lang/syntax/fixity.h lang/syntax/layout.c \
  lang/syntax/literals.c lang/syntax/literals.h \
  lang/syntax/patterns.c lang/syntax/mistakes.c lang/syntax/source.c lang/syntax/source.h \
  lang/syntax/surface.c lang/syntax/surface.h lang/syntax/syntax.c lang/syntax/syntax.h \
  lang/syntax/syntax_errors.c lang/syntax/syntax_errors.h lang/syntax/token.h lang/syntax/tokens.c

libtidalc_a_SOURCES += \
  lang/notation/binding.c lang/notation/errors.c lang/notation/notation.c lang/notation/notation.h \
  lang/notation/operators.c lang/notation/operators.h lang/notation/quoted.c \
  lang/notation/tokens.c lang/notation/tree.h

libtidalc_a_SOURCES += \
  lang/check/binding.c lang/check/binding.h lang/check/checker.h lang/check/classes.c \
  lang/check/classes.h lang/check/constant.c lang/check/constant.h lang/check/declare.c \
  lang/check/declare.h lang/check/defaults.c lang/check/generalise.c lang/check/groups.c \
  lang/check/groups.h lang/check/infer.c lang/check/infer.h lang/check/records.c \
  lang/check/records.h lang/check/resolve.c lang/check/resolve.h lang/check/rewrite.c \
  lang/check/rewrite.h lang/check/scope.c lang/check/scope.h lang/check/type.c lang/check/type.h \
  lang/check/type_format.c

libtidalc_a_SOURCES += \
  lang/explain/describe.c lang/explain/describe.h lang/explain/explain.h lang/explain/hints.c \
  lang/explain/hints.h lang/explain/hints_arguments.c lang/explain/hints_by_name.c \
  lang/explain/hints_values.c lang/explain/names.c lang/explain/types.c lang/explain/warnings.c \
  lang/explain/warnings.h

libtidalc_a_SOURCES += \
  lang/compile/code.c lang/compile/code.h lang/compile/compile.c lang/compile/compile.h \
  lang/compile/instances.c lang/compile/instances.h lang/compile/match.c

libtidalc_a_SOURCES += \
  lang/library/audit.c lang/library/audit.h lang/library/documentation.c \
  lang/library/documentation.h lang/library/index.c lang/library/library.c lang/library/library.h \
  lang/library/primitive.h

libtidalc_a_SOURCES += \
  lang/fingerprint.c lang/fingerprint.h lang/plan.c lang/plan.h lang/session.c lang/session.h \
  lang/show.c lang/show.h lang/show_number.c lang/show_pattern.c lang/statement.c lang/statement.h
