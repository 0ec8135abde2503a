# Types, compiling, scopes and sessions.
libtidalc_a_SOURCES += \
  lang/binding.c lang/binding.h lang/classes.c lang/classes.h \
  lang/type.c lang/type_format.c lang/type.h lang/declare.c lang/declare.h \
  lang/library.c lang/library_index.c lang/library.h lang/library_audit.c lang/library_audit.h \
  lang/documentation.c lang/documentation.h \
  lang/scope.c lang/scope.h lang/resolve.c lang/resolve.h lang/records.c lang/records.h \
  lang/infer.c lang/generalise.c lang/defaults.c lang/checker.h lang/infer.h \
  lang/describe.c lang/explain_names.c lang/explain_types.c lang/explain.h \
  lang/hints.c lang/hints_by_name.c \
  lang/literal.c lang/literal.h lang/fingerprint.c lang/fingerprint.h \
  lang/code.c lang/match.c lang/code.h lang/primitive.h \
  lang/compile.c lang/compile.h lang/instances.c lang/instances.h \
  lang/statement.c lang/statement.h lang/plan.c lang/plan.h lang/session.c lang/session.h
