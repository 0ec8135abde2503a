# Writes the module of structure operators: each operation, with each way of lining up two patterns.

function shape(before, after, structure, words) {
  shapes++
  prefix[shapes] = before
  suffix[shapes] = after
  structure_of[shapes] = "Structure" structure
  words_of[shapes] = words
}

function signature(class, element, container,    context, both) {
  context = class ? class " " element : ""
  if (container == "a") context = context ? "(Applicative a, " context ")" : "Applicative a"
  both = container " " element
  return (context ? context " => " : "") both " -> " both " -> " both
}

# `plain` is the same operation on two values, if the language has a function for it.
function family(sign, operation, class, plain, does, left, right,    i, name, on_values, element) {
  operation = "Operation" operation
  on_values = plain ? plain : "(operateValues " operation ")"
  for (i = 1; i <= shapes; i++) {
    name = prefix[i] sign suffix[i]
    print ""
    print "-- | " does ", " words_of[i] "."
    print "-- > " left " " name " " right
    element = !class ? "String" : i == 1 ? "b" : "a"
    print "(" name ") :: " signature(class, element, i == 1 ? "a" : "Pattern")
    if (i == 1)
      print "(" name ") = calculateBoth " operation " " on_values
    else if (plain)
      print "(" name ") = calculatePatterns " structure_of[i] " " operation " " plain
    else
      print "(" name ") = operatePatterns " structure_of[i] " " operation
  }
}

BEGIN {
  print "-- Topic: Operators"
  shape("|", "|", "Both", "with an event wherever the two sides overlap")
  shape("|", "", "Left", "in the rhythm of the left side")
  shape("", "|", "Right", "in the rhythm of the right side")
  shape("||", "", "Squeeze", "with a cycle of the right in each event on the left")
  shape("", "||", "SqueezeOut", "with a cycle of the left in each event on the right")
  shape("!", "", "Reset", "starting the left side's cycle again at each event on the right")
  shape("!!", "", "Restart", "starting the left side from cycle 0 at each event on the right")

  family("+", "Add", "Num", "(+)", "Adds values", "n \"0 2 4\"", "n \"0 12\"")
  family("-", "Subtract", "Num", "(-)", "Subtracts values", "n \"0 2 4\"", "n \"0 12\"")
  family("*", "Multiply", "Num", "(*)", "Multiplies values", "speed \"1 2 3\"", "speed \"1 2\"")
  family("/", "Divide", "Fractional", "(/)", "Divides values", "speed \"1 2 3\"", "speed \"1 2\"")
  family("%", "Modulo", "Moddable", "", "Takes remainders", "n \"7 8 9\"", "n \"3 5\"")
  family("**", "Power", "Floating", "(**)", "Raises to powers", "speed $ \"1 2 3\"", "\"1 2\"")
  family("++", "Join", "", "", "Joins strings end to end", "s $ \"l m h\"", "\"t c\"")
  family("<", "Left", "Unionable", "", "Merges controls, preferring those on the left",
         "s \"bd sn:1 hh\"", "n \"2 3\"")
  family(">", "Right", "Unionable", "", "Merges controls, preferring those on the right",
         "s \"bd sn:1 hh\"", "n \"2 3\"")
}
