# Turns the manual's Markdown into a man page; follows roff.awk. A table becomes a tagged list.

function end_block() {
  if (paragraph != "") print_text(paragraph)
  if (block == "code") print ".EE\n.RE"
  paragraph = block = ""
}

function start_block(kind, request) {
  end_block()
  if (!(after_heading && request == ".PP")) print request
  if (kind == "code") print ".RS 4\n.EX"
  block = kind
  after_heading = 0
}

function split_row(line, cells,    count, i) {
  count = split(replace(line, "\\|", SUBSEP), cells, "|")
  for (i = 2; i < count; i++) {
    gsub(/^ +| +$/, "", cells[i])
    cells[i - 1] = replace(cells[i], SUBSEP, "|")
  }
  return count - 2
}

function print_row(    cells, count, i, lines) {
  count = split_row($0, cells)
  start_block("table", ".TP 7")
  print_line(inline(cells[1]))
  for (i = 2; i <= count; i++) {
    if (cells[i] == "") continue
    if (lines++) print ".br"
    print_text((count > 2 && headings[i] != "" ? headings[i] ": " : "") cells[i])
  }
}

FNR == 1 { end_block() }

/^```/ {
  if ((fenced = !fenced)) start_block("code", ".PP")
  else end_block()
  next
}
fenced { print_line(code($0)); next }
/^$/ || /^!\[/ { end_block(); next }

/^#+ / {
  level = index($0, " ")
  heading = replace(substr($0, level + 1), "`", "")
  start_block("", level == 2 ? ".SH " toupper(heading) : ".SS " heading)
  after_heading = 1
  next
}

# A definition: a line with the term, and then lines that start with a colon.
/^:     / { print ".RS 11\n.EX"; print_line(code(substr($0, 7))); print ".EE\n.RE"; next }
/^: / { print_text(substr($0, 3)); next }
/^`` .* ``$/ { start_block("term", ".TP 7"); print_line(inline($0)); next }

/^    / && paragraph == "" {
  if (block != "code") start_block("code", ".PP")
  print_line(code(substr($0, 5)))
  next
}

/^\|-/ { next }
/^\|/ && block != "table" { end_block(); split_row($0, headings); block = "table"; next }
/^\|/ { print_row(); next }
/^- / { start_block("text", ".IP \\(bu 2"); paragraph = substr($0, 3); next }

{
  if (block != "text") start_block("text", ".PP")
  sub(/^ +/, "")
  paragraph = paragraph (paragraph == "" ? "" : " ") $0
}

END { end_block() }
