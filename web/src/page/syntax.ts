// Syntax colours. They only mark out words; what a text means is for the core to say.
import {
  HighlightStyle,
  StreamLanguage,
  type StringStream,
  syntaxHighlighting,
} from "@codemirror/language";
import { tags } from "@lezer/highlight";

interface State {
  commentDepth: number;
  inString: boolean;
}

const KEYWORD = /^(?:case|data|deriving|do|else|if|import|in|let|of|then|type|where)$/;
const SLOT = /^(?:d\d+|p|once|hush|panic|setcps|setbpm)$/;
const NUMBER = /^\d+(?:\.\d+)?(?:e[-+]?\d+)?/;
const SYMBOLS = /^[-!#$%&*+./<=>?@\\^|~:]+/;

function commentToken(stream: StringStream, state: State): string {
  do {
    if (stream.match("{-")) state.commentDepth++;
    else if (stream.match("-}")) state.commentDepth--;
    else stream.next();
  } while (state.commentDepth > 0 && !stream.eol());
  return "comment";
}

function notationToken(stream: StringStream, state: State): string {
  if (stream.eat('"')) state.inString = false;
  else if (stream.match(/^(?:\\.|-?[\p{L}\d][\p{L}\d.'#]*)+/u)) return "string";
  else stream.next();
  return "string.special";
}

function codeToken(stream: StringStream, state: State): string | null {
  if (stream.match("{-", false)) return commentToken(stream, state);
  if (stream.match(/^--+(?![-!#$%&*+./<=>?@\\^|~:]).*/)) return "comment";
  if (stream.match(/^'(?:\\.|[^'])'/)) return "string";
  if (stream.match(NUMBER)) return "number";
  if (stream.match(SYMBOLS)) return "operator";
  if (stream.match(/^[\p{L}_][\p{L}\d_']*/u)) {
    const word = stream.current();
    if (KEYWORD.test(word) || SLOT.test(word)) return "keyword";
    return /^\p{Lu}/u.test(word) ? "typeName" : "variableName";
  }
  state.inString = stream.next() === '"';
  return state.inString ? "string.special" : null;
}

const language = StreamLanguage.define<State>({
  name: "tidal",
  startState: () => ({ commentDepth: 0, inString: false }),
  token(stream, state) {
    // An open quote is most often one that has yet to be closed on its line.
    if (stream.sol()) state.inString = false;
    if (stream.eatSpace()) return null;
    if (state.commentDepth > 0) return commentToken(stream, state);
    return state.inString ? notationToken(stream, state) : codeToken(stream, state);
  },
  languageData: {
    commentTokens: { line: "--", block: { open: "{-", close: "-}" } },
    closeBrackets: { brackets: ["(", "[", "{", '"'] },
    wordChars: "'",
  },
});

const colours = HighlightStyle.define([
  { tag: tags.comment, class: "syntax-comment" },
  { tag: tags.keyword, class: "syntax-keyword" },
  { tag: tags.number, class: "syntax-number" },
  { tag: tags.operator, class: "syntax-operator" },
  { tag: tags.string, class: "syntax-step" },
  { tag: tags.special(tags.string), class: "syntax-notation" },
  { tag: tags.typeName, class: "syntax-type" },
]);

export const tidalSyntax = [language, syntaxHighlighting(colours)];
