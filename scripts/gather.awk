# Writes the C table of all commands and attachments (what=commands), or of all primitives
# (what=primitives), that the given sources define.

function table(kind, name, reference,    i) {
  for (i = 1; i <= count[kind]; i++) print "extern const " kind " " found[kind, i] ";"
  print "const " kind " *const " name "[] = {"
  for (i = 1; i <= count[kind]; i++) {
    sub(/\[\]/, "", found[kind, i])
    print "  " reference found[kind, i] ","
  }
  print "  0};"
}

/^const (command|attachment|primitive) [a-z_0-9]+(\[\])? =/ { found[$2, ++count[$2]] = $3 }

END {
  if (what == "commands") {
    print "#include \"cli/command.h\""
    table("command", "commands", "&")
    table("attachment", "attachments", "&")
  } else {
    print "#include \"lang/library/primitive.h\""
    table("primitive", "primitive_tables", "")
  }
}
