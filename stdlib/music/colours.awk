# Writes the colours of tables.tsv as a module of the library. `tan` is left to trigonometry.

BEGIN {
  FS = "\t"
  print "-- Topic: Names of colours"
}

$1 == "colour" && $2 != "tan" {
  print "\n-- | The colour " $3 "."
  print "-- > pure " $2 " :: Pattern ColourD"
  print $2 " :: ColourD"
  print $2 " = colourNamed \"" $2 "\""
}
