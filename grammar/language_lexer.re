// The language's lexer. The automaton sees one byte for each character: ASCII as itself, and any
// other as its class, which keeps Unicode's tables out of it.
#include <string.h>
#include <utf8proc.h>

#include "lang/syntax/token.h"
#include "runtime/base/ascii.h"
#include "runtime/base/utf8.h"
#include "runtime/value/guard.h"
#include "runtime/value/heap.h"

enum { LOWER = 0x80, UPPER, IN_NAME, SYMBOLIC, SPACE, CURLY_QUOTE, LONG_DASH, OTHER };
enum { TAB_STOP = 8 };

static unsigned char class_of(const char *at, const char *limit) {
  int32_t character = 0;
  utf8proc_iterate((const uint8_t *)at, limit - at, &character);
  if ((character >= 0x201c && character <= 0x201f) || character == 0x2033 || character == 0xff02 ||
      character == 0xab || character == 0xbb)
    return CURLY_QUOTE;
  if (character == 0x2014 || character == 0x2015)
    return LONG_DASH;
  switch (utf8proc_category(character)) {
  case UTF8PROC_CATEGORY_LL:
  case UTF8PROC_CATEGORY_LO:
    return LOWER;
  case UTF8PROC_CATEGORY_LU:
  case UTF8PROC_CATEGORY_LT:
    return UPPER;
  case UTF8PROC_CATEGORY_LM:
  case UTF8PROC_CATEGORY_MN:
  case UTF8PROC_CATEGORY_MC:
  case UTF8PROC_CATEGORY_ND:
  case UTF8PROC_CATEGORY_NL:
  case UTF8PROC_CATEGORY_NO:
  case UTF8PROC_CATEGORY_CF:
    return IN_NAME;
  case UTF8PROC_CATEGORY_PC:
  case UTF8PROC_CATEGORY_PD:
  case UTF8PROC_CATEGORY_PO:
  case UTF8PROC_CATEGORY_SM:
  case UTF8PROC_CATEGORY_SC:
  case UTF8PROC_CATEGORY_SK:
  case UTF8PROC_CATEGORY_SO:
    return SYMBOLIC;
  case UTF8PROC_CATEGORY_ZS:
    return SPACE;
  default:
    return OTHER;
  }
}

static inline unsigned char peek(const char *at, const char *limit) {
  if (at >= limit)
    return 0;
  return (unsigned char)*at < 0x80 ? (unsigned char)*at : class_of(at, limit);
}

static inline const char *after_character(const char *at) {
  return at + ((unsigned char)*at < 0x80 ? 1 : utf8proc_utf8class[(unsigned char)*at]);
}

static bool is_among(unsigned char class, const char *classes) {
  return class && strchr(classes, class);
}

static bool starts_name(unsigned char class) {
  return ((class | 0x20) >= 'a' && (class | 0x20) <= 'z') || is_among(class, "_\x80\x81");
}

static const char *line_end(const char *at, const char *limit) {
  const char *end = memchr(at, '\n', (size_t)(limit - at));
  return end ? end : limit;
}

typedef struct comment_opener {
  const char *at;
  const struct comment_opener *next;
} comment_opener;

static const comment_opener *opener_before(const comment_opener *next, const char *at) {
  return heap_copy(&(comment_opener){at, next}, sizeof(comment_opener));
}

// The end of the comment that opens here, or NULL. A search that fails records the comments that it
// found unclosed, so that the same text is not searched again.
static const char *comment_end(lexer *from, const char *start) {
  while (from->unclosed && from->unclosed->at < start)
    from->unclosed = from->unclosed->next;
  if (from->unclosed && from->unclosed->at == start)
    return NULL;
  const comment_opener *open = opener_before(NULL, start);
  for (const char *at = start + 2; at + 1 < from->limit; at++) {
    if (at[0] == '{' && at[1] == '-') {
      open = opener_before(open, at++);
    } else if (at[0] == '-' && at[1] == '}') {
      at++;
      if (!(open = open->next))
        return at + 1;
    }
  }
  for (from->unclosed = NULL; open; open = open->next)
    from->unclosed = opener_before(from->unclosed, open->at);
  return NULL;
}

// `!` and `~` mark a pattern when they touch what follows and not what came before.
static bool is_prefix(const lexer *from, const char *at) {
  unsigned char next = peek(at + 1, from->limit);
  bool is_detached = at == from->source->text || is_among((unsigned char)at[-1], " \t\n([,;{");
  return is_detached && (starts_name(next) || is_among(next, "(["));
}

// Finds the next token's kind and moves past it. `*start` is where it began.
static int scan(lexer *from, token *found, const char **start) {
  const char *cursor = from->cursor, *limit = from->limit, *marker = cursor, *name = cursor;
  int kind = TOKEN_END;
skip:
  *start = cursor;
qualified:
  name = cursor;
  /*!re2c
    re2c:api = custom;
    re2c:api:style = free-form;
    re2c:yyfill:enable = 0;
    re2c:define:YYCTYPE = "unsigned char";
    re2c:define:YYPEEK = "peek(cursor, limit)";
    re2c:define:YYSKIP = "cursor = after_character(cursor);";
    re2c:define:YYBACKUP = "marker = cursor;";
    re2c:define:YYRESTORE = "cursor = marker;";

    lower = [a-z_\x80];
    upper = [A-Z\x81];
    in_name = lower | upper | [0-9'\x82];
    symbolic = [!#$%&*+./<=>?@\\^|~:\x83-];
    space = [ \t\r\f\v\x84];
    curly = "\x85";
    long_dash = "\x86";

    digits = [0-9]+ ("_" [0-9]+)*;
    exponent = [eE] [+-]? [0-9]+;
    number = digits ("." digits)? exponent? | '0x' [0-9a-fA-F]+ | '0o' [0-7]+ | '0b' [01]+;

    escape = "\\" ([^\x00\n] \ space) | "\\" (space | "\n")+ "\\";
    in_string = [^\x00\n"\\\x85] | escape;
    string = ["] (in_string | curly)* ["] | (["] | curly) in_string* (["] | curly);
    character = "'" ([^\x00\n'\\] | "\\" [^\x00\n] [0-9A-Za-z@[\\\]^_]*) "'";

    "\x00"              { cursor = name; goto done; }
    space+              { goto skip; }
    "\n"                { from->is_line_fresh = true; goto skip; }
    "\n" space* "\n"    { from->is_line_fresh = found->follows_blank_line = true; goto skip; }
    "--" "-"*           { goto comment; }
    "{-"                {
      const char *end = comment_end(from, name);
      if (!end) { kind = TOKEN_UNCLOSED_COMMENT; goto done; }
      cursor = end;
      goto skip;
    }
    // A web page shows two hyphens as this.
    long_dash           {
      if (!is_among(peek(cursor, limit), "0123456789")) goto comment;
      kind = TOKEN_MINUS;
      goto done;
    }

    "case"              { kind = TOKEN_CASE; goto done; }
    "class"             { kind = TOKEN_CLASS; goto done; }
    "data" | "newtype"  { kind = TOKEN_DATA; goto done; }
    "default"           { kind = TOKEN_DEFAULT; goto done; }
    "deriving"          { kind = TOKEN_DERIVING; goto done; }
    "do"                { kind = TOKEN_DO; goto done; }
    "else"              { kind = TOKEN_ELSE; goto done; }
    "foreign"           { kind = TOKEN_FOREIGN; goto done; }
    "if"                { kind = TOKEN_IF; goto done; }
    "import"            { kind = TOKEN_IMPORT; goto done; }
    "in"                { kind = TOKEN_IN; goto done; }
    "infix" [lr]?       { kind = TOKEN_INFIX; goto done; }
    "instance"          { kind = TOKEN_INSTANCE; goto done; }
    "let"               { kind = TOKEN_LET; goto done; }
    "module"            { kind = TOKEN_MODULE; goto done; }
    "of"                { kind = TOKEN_OF; goto done; }
    "then"              { kind = TOKEN_THEN; goto done; }
    "type"              { kind = TOKEN_TYPE; goto done; }
    "where"             { kind = TOKEN_WHERE; goto done; }
    "_"                 { kind = TOKEN_UNDERSCORE; goto done; }
    lower in_name*      { kind = TOKEN_VARIABLE; goto done; }
    upper in_name*      {
      unsigned char next = peek(cursor, limit) == '.' ? peek(cursor + 1, limit) : 0;
      if (starts_name(next) || is_among(next, "!#$%&*+./<=>?@\\^|~:-\x83")) {
        cursor++;
        goto qualified;
      }
      found->is_constructor = true;
      kind = TOKEN_CONSTRUCTOR;
      goto done;
    }

    ".."                { kind = TOKEN_DOTS; goto sign; }
    "::"                { kind = TOKEN_HAS_TYPE; goto sign; }
    "="                 { kind = TOKEN_EQUALS; goto sign; }
    "\\"                { kind = TOKEN_LAMBDA; goto sign; }
    "|"                 { kind = TOKEN_BAR; goto sign; }
    "<-"                { kind = TOKEN_LEFT_ARROW; goto sign; }
    "->"                { kind = TOKEN_ARROW; goto sign; }
    "=>"                { kind = TOKEN_IMPLIES; goto sign; }
    "@"                 { kind = TOKEN_AT; goto sign; }
    "-"                 { kind = TOKEN_MINUS; goto sign; }
    "!"                 { kind = is_prefix(from, name) ? TOKEN_STRICT : TOKEN_OPERATOR; goto sign; }
    "~"                 { kind = is_prefix(from, name) ? TOKEN_LAZY : TOKEN_OPERATOR; goto sign; }
    symbolic+           { found->is_constructor = *name == ':'; kind = TOKEN_OPERATOR; goto done; }

    "("                 { kind = TOKEN_LEFT_ROUND; goto done; }
    ")"                 { kind = TOKEN_RIGHT_ROUND; goto done; }
    "["                 { kind = TOKEN_LEFT_SQUARE; goto done; }
    "]"                 { kind = TOKEN_RIGHT_SQUARE; goto done; }
    "{"                 { kind = TOKEN_LEFT_CURLY; goto done; }
    "}"                 { kind = TOKEN_RIGHT_CURLY; goto done; }
    ","                 { kind = TOKEN_COMMA; goto done; }
    ";"                 { kind = TOKEN_SEMICOLON; goto done; }
    "`"                 { kind = TOKEN_BACKTICK; goto done; }

    number              { kind = TOKEN_NUMBER; goto done; }
    character           { kind = TOKEN_CHARACTER; goto done; }
    string              { kind = TOKEN_STRING; goto done; }
    (["] | curly) in_string* {
      cursor = line_end(cursor, limit);
      kind = TOKEN_UNCLOSED_STRING;
      goto done;
    }
    *                   { kind = TOKEN_STRAY; goto done; }
  */
comment:
  cursor = line_end(cursor, limit);
  goto skip;
sign:
  if (name != *start)
    kind = TOKEN_OPERATOR;
done:
  from->cursor = cursor;
  found->name_begin = (uint32_t)(name - from->source->text);
  return kind;
}

lexer lexer_at(place text) {
  const char *all = text.source->text, *cursor = all + text.begin, *limit = all + text.end;
  const char *newline = ascii_find_last(all, '\n', text.begin);
  if (cursor == all && text.end >= 3 && all[0] == '#' && all[1] == '!')
    cursor = line_end(cursor, limit);
  return (lexer){.source = text.source,
                 .cursor = cursor,
                 .limit = limit,
                 .measured = newline ? newline + 1 : all,
                 .column = 1,
                 .is_line_fresh = true};
}

static int column_at(lexer *from, const char *start) {
  int column = from->column;
  for (const char *at = from->measured; at < start; at++) {
    if (*at == '\n')
      column = 1;
    else if (*at == '\t')
      column += TAB_STOP - (column - 1) % TAB_STOP;
    else
      column += !continues_character(*at);
  }
  from->measured = start;
  return from->column = column;
}

token lexer_next(lexer *from) {
  guard_step();
  token found = {0};
  const char *text = from->source->text, *start = NULL;
  found.kind = scan(from, &found, &start);
  found.place = (place){from->source, (uint32_t)(start - text), (uint32_t)(from->cursor - text)};
  found.column = column_at(from, start);
  found.starts_line = from->is_line_fresh;
  from->is_line_fresh = false;
  return found;
}
