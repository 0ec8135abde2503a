# Turns `tidalc doc --all` into Markdown for the library's man page. Most of its names come in
# families (a control's forms, numbered controllers, colours), and each family is told once.

function plain(name) { gsub(/[0-9]+/, "N", name); return name }

# The control of which `name` is a form, such as amp for ampCount; else "".
function owner(name,    stem) {
  if (topic != "Controls" || !match(name, /(Take|Count|CountTo|bus|recv)$/)) return ""
  stem = substr(name, 1, RSTART - 1)
  return stem == latest_control ? stem : ""
}

function add_entry(    name, control, family, number) {
  name = substr(signature, 1, index(signature, " ") - 1)
  if (topic == "Names of colours") {
    colours = colours (colours == "" ? "" : ", ") "`" name "`"
    return
  }
  control = owner(name)
  if (control == "") latest_control = name
  if (control != "" && control != "amp") {
    if (examples != "" && control in entry_of)
      forms[entry_of[control]] = forms[entry_of[control]] " `" substr(name, length(control) + 1) "`"
    return
  }
  family = plain(signature meaning)
  if (name ~ /[0-9]$/ && family in entry_of) {
    number = substr(name, match(name, /[0-9]+$/)) + 0
    if (number > highest[family]) last_of[entry_of[family]] = name
    if (number > highest[family]) highest[family] = number
    return
  }
  entry_of[name] = entry_of[family] = ++count
  topic_of[count] = topic
  signatures[count] = signature
  meanings[count] = meaning
  examples_of[count] = examples
}

function print_entry(i,    lines, total, k) {
  print "`` " signatures[i] " ``"
  print ": " meanings[i] (i in last_of ? " Likewise up to `" last_of[i] "`." : "") \
    (i in forms ? " Forms:" forms[i] "." : "")
  total = split(examples_of[i], lines, "\n")
  for (k = 1; k < total; k++) print ":     " lines[k]
  print ""
}

/^# / { topics[++topic_count] = topic = substr($0, 3); next }
/^  > / { examples = examples substr($0, 5) "\n"; next }
/^  / { meaning = meaning (meaning == "" ? "" : " ") substr($0, 3); next }
/./ { signature = $0; next }
signature != "" { add_entry(); signature = meaning = examples = "" }

END {
  print "\n## Topics\n"
  for (t = 1; t <= topic_count; t++) print topics[t] (t < topic_count ? ";" : ".")
  i = 1
  for (t = 1; t <= topic_count; t++) {
    print "\n# " topics[t] "\n"
    if (topics[t] == "Names of colours") print "Each is a `ColourD`: " colours "."
    for (; topic_of[i] == topics[t]; i++) print_entry(i)
  }
}
