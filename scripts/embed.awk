# Writes the given .tidalc modules as the C table `library_modules`.

BEGIN { print "#include \"lang/library/index.h\"" }

FNR == 1 {
  if (modules) print ";"
  name[++modules] = FILENAME
  sub(/^.*stdlib\//, "stdlib/", name[modules])
  print "static const char module" modules "[] ="
}

{
  gsub(/[\\"?]/, "\\\\&")
  print "\"" $0 "\\n\""
}

END {
  if (modules) print ";"
  print "const source library_modules[] = {"
  for (i = 1; i <= modules; i++)
    print "  {\"" name[i] "\", module" i ", sizeof module" i " - 1, 1, true},"
  print "  {0}};"
}
