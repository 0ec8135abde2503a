# Writes tables.tsv as the C tables of tables.h.

BEGIN { FS = "\t" }

NR > 1 {
  if ($1 == "colour")
    $3 = "0x" substr($3, 2, 2) " 0x" substr($3, 4, 2) " 0x" substr($3, 6, 2)
  count = gsub(/ /, ", ", $3) + 1
  rows[$1] = rows[$1] "  {\"" $2 "\", " count ", (const double[]){" $3 "}},\n"
}

END {
  print "#include \"runtime/music/tables.h\""
  split("scale chord drum colour", kinds, " ")
  for (i = 1; i in kinds; i++)
    print "const music_entry music_" kinds[i] "s[] = {\n" rows[kinds[i]] "  {0}};"
}
