# Writes controls.tsv as a module of the library: each control, and a form for each suffix.
# A row with no description is another name for the control that has its key as a name.

function entry(name, sentence, example, type, definition) {
  print "\n-- | " sentence "."
  if (example != "") print "-- > s \"bd*4\" # " name " " example
  print name " :: " type
  print name " = " definition
}

function write_control(name, key, type, suffixes,    owner, sentence, values, maker, quoted) {
  owner = name in sentences ? name : key
  sentence = sentences[owner] (owner == name ? "" : " (another name for " key ")")
  values = type == "[Word8]" ? "(pure [240, 1, 247])" : "\"" examples[owner] "\""
  maker = makers[type]
  quoted = " \"" key "\""
  type = "Pattern " type " -> ControlPattern"
  entry(name, sentence, values, type, maker quoted)
  if (suffixes ~ /Take/)
    entry(name "Take", "Gives " name " a list's next value at each event", "\"k\" [1, 2]",
          "String -> [Double] -> ControlPattern", "pStateListF" quoted)
  if (suffixes ~ /Count/) {
    entry(name "Count", "Gives " name " a count of the events", "\"k\"",
          "String -> ControlPattern", "countingControl" quoted)
    entry(name "CountTo", "Gives " name " a count that wraps at a limit", "\"k\" 3",
          "String -> Pattern Double -> ControlPattern", "wrappingControl" quoted)
  }
  if (suffixes ~ /bus/) {
    entry(name "bus", "Moves " name " while a sound plays, on a numbered bus", "1 " values,
          "Pattern Int -> " type, "busControl " maker quoted)
    entry(name "recv", "Makes " name " follow a numbered bus", "1",
          "Pattern Int -> ControlPattern", "pI \"^" key "\"")
  } else if (suffixes ~ /Take/) {
    entry(name "bus", "There is no bus for " name, "", "Pattern Int -> " type,
          "removed \"" name " is fixed when a sound starts, so it has no bus; use it plain\"")
  }
}

BEGIN {
  FS = "\t"
  split("Double pF Int pI Note pN String pS [Word8] pX", pairs, " ")
  for (i = 1; i in pairs; i += 2) makers[pairs[i]] = pairs[i + 1]
}

NR > 1 {
  rows[++count] = $0
  if ($6 != "") {
    examples[$1] = $5
    sentences[$1] = $6
  }
}

END {
  print "-- Topic: Controls"
  for (i = 1; i <= count; i++) {
    split(rows[i], row, FS)
    write_control(row[1], row[2], row[3], row[4])
  }
}
