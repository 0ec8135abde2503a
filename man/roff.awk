# What every man page is written with: its title line, and Markdown's inline text as roff.
# Variables: page (such as tidalc.1), date, version, and the folders that the text names.

function replace(text, old, new,    at, done) {
  while ((at = index(text, old)) > 0) {
    done = done substr(text, 1, at - 1) new
    text = substr(text, at + length(old))
  }
  return done text
}

# Code must survive being copied from the page, so roff may not prettify its marks.
function code(text) {
  text = replace(replace(replace(text, "\\", "\\e"), "-", "\\-"), "'", "\\(aq")
  text = replace(replace(replace(text, "`", "\\(ga"), "~", "\\(ti"), "^", "\\(ha")
  return replace(text, "\"", "\\(dq")
}

function prose(text,    parts, count, i, done) {
  text = replace(text, "\\", "\\e")
  count = split(text, parts, /\*\*/)
  for (i = 1; i <= count; i++) done = done (i % 2 ? parts[i] : "\\fI" parts[i] "\\fR")
  return done
}

function inline(text,    fence, span, done) {
  text = replace(replace(text, "@docdir@", docdir), "@pkglibexecdir@", pkglibexecdir)
  while (match(text, /`+/)) {
    done = done prose(substr(text, 1, RSTART - 1))
    fence = substr(text, RSTART, RLENGTH)
    text = substr(text, RSTART + RLENGTH)
    span = substr(text, 1, index(text fence, fence) - 1)
    text = substr(text, length(span fence) + 1)
    if (span ~ /^ .* $/) span = substr(span, 2, length(span) - 2)
    done = done "\\fB" code(span) "\\fR"
  }
  done = done prose(text)
  while (match(done, /\[[^][]*\]\([^ ()]*\.md[^ ()]*\)/)) {
    span = replace(substr(done, RSTART + 1, RLENGTH - 1), "](", " (")
    done = substr(done, 1, RSTART - 1) span substr(done, RSTART + RLENGTH)
  }
  return done
}

function print_line(roff) { print (roff ~ /^[.']/ ? "\\&" roff : roff) }

function print_text(text,    roff, cut) {
  for (roff = inline(text); length(roff) > 76; roff = substr(roff, cut + 1)) {
    for (cut = 76; cut > 1 && substr(roff, cut, 1) != " "; cut--) continue
    if (cut == 1 && !(cut = index(roff, " "))) break
    print_line(substr(roff, 1, cut - 1))
  }
  print_line(roff)
}

BEGIN {
  split(page, title, ".")
  print ".\\\" -*- coding: UTF-8 -*-"
  print ".TH " toupper(title[1]) " " title[2] " " date " \"tidalc " version "\" \"tidalc manual\""
  print ".nr HY 0\n.nh\n.ad l" # no name or path is hyphenated
}
