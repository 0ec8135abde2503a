# Writes the module of in0 .. in127.
BEGIN {
  print "-- Topic: Numbered controllers"
  for (i = 0; i < 128; i++) {
    print ""
    print "-- | The value of the control named \"" i "\", or 0 until it has one."
    print "-- > s \"bd*4\" # pan in" i
    print "in" i " :: Pattern Double"
    print "in" i " = cF 0 \"" i "\""
  }
}
