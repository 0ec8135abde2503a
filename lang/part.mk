# The language, from text to a running session.
libtidalc_a_SOURCES += \
  lang/advice/notation_repairs.c \
  lang/advice/repairs.c lang/advice/repairs.h \
  lang/advice/strudel.c \
  lang/advice/warnings.c lang/advice/warnings.h \
  lang/check/checker.h \
  lang/check/constant.c lang/check/constant.h \
  lang/check/declare.c lang/check/declare.h \
  lang/check/defaults.c \
  lang/check/generalise.c \
  lang/check/groups.c lang/check/groups.h \
  lang/check/infer.c lang/check/infer.h \
  lang/check/lookup.c lang/check/lookup.h \
  lang/check/older.c lang/check/older.h \
  lang/check/records.c lang/check/records.h \
  lang/check/resolve.c lang/check/resolve.h \
  lang/check/rewrite.c lang/check/rewrite.h \
  lang/commands.c lang/commands.h \
  lang/compile/code.c lang/compile/code.h \
  lang/compile/compile.c lang/compile/compile.h \
  lang/compile/instances.c lang/compile/instances.h \
  lang/compile/match.c \
  lang/compile/primitive.h \
  lang/event_json.c lang/event_json.h \
  lang/event_printer.c lang/event_printer.h \
  lang/explain/describe.c lang/explain/describe.h \
  lang/explain/explain.h \
  lang/explain/hints.c lang/explain/hints.h \
  lang/explain/hints_arguments.c \
  lang/explain/hints_by_name.c \
  lang/explain/hints_values.c \
  lang/explain/names.c \
  lang/explain/types.c \
  lang/fingerprint.c lang/fingerprint.h \
  lang/library/index.c lang/library/index.h \
  lang/library/scope.c lang/library/scope.h \
  lang/notation/binding.c \
  lang/notation/errors.c \
  lang/notation/notation.c lang/notation/notation.h \
  lang/notation/operators.c lang/notation/operators.h \
  lang/notation/quoted.c \
  lang/notation/tokens.c \
  lang/notation/tree.h \
  lang/plan.c lang/plan.h \
  lang/plan_imports.c lang/plan_imports.h \
  lang/reference/audit.c lang/reference/audit.h \
  lang/reference/documentation.c lang/reference/documentation.h \
  lang/review.c lang/review.h \
  lang/service/completion.c lang/service/completion.h \
  lang/service/cycle_drawing.c lang/service/cycle_drawing.h \
  lang/service/document.c lang/service/document.h \
  lang/service/hover.c lang/service/hover.h \
  lang/service/outline.c lang/service/outline.h \
  lang/service/probe.c lang/service/probe.h \
  lang/session.c lang/session.h \
  lang/session_files.c lang/session_files.h \
  lang/show.c lang/show.h \
  lang/show_number.c \
  lang/show_pattern.c \
  lang/statement.c lang/statement.h \
  lang/syntax/blocks.c lang/syntax/blocks.h \
  lang/syntax/declarations.c \
  lang/syntax/desugar.c lang/syntax/desugar.h \
  lang/syntax/fixity.c lang/syntax/fixity.h \
  lang/syntax/hint.c lang/syntax/hint.h \
  lang/syntax/layout.c \
  lang/syntax/literals.c lang/syntax/literals.h \
  lang/syntax/mistakes.c \
  lang/syntax/patterns.c \
  lang/syntax/source.c lang/syntax/source.h \
  lang/syntax/surface.c lang/syntax/surface.h \
  lang/syntax/syntax.c lang/syntax/syntax.h \
  lang/syntax/syntax_errors.c lang/syntax/syntax_errors.h \
  lang/syntax/token.h \
  lang/syntax/tokens.c \
  lang/types/binding.c lang/types/binding.h \
  lang/types/call.h \
  lang/types/classes.c lang/types/classes.h \
  lang/types/type.c lang/types/type.h \
  lang/types/type_format.c
