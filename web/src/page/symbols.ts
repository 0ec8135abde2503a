// A row of the symbols that Tidal code is full of, and that a phone's keyboard hides.
import { insertBracket } from "@codemirror/autocomplete";
import type { EditorView } from "@codemirror/view";

import { button, byId } from "./dom.ts";

const SYMBOLS = '$#"~*[]<>(),|+!?@:/{}';

export function connectSymbols(view: EditorView): void {
  const row = byId("symbols", HTMLElement);
  for (const symbol of SYMBOLS) {
    const type = (): void => {
      const typed = { ...view.state.replaceSelection(symbol), userEvent: "input.type" };
      view.dispatch(insertBracket(view.state, symbol) ?? view.state.update(typed));
    };
    row.append(button("", symbol, type));
  }
  // The editor keeps the cursor, and the phone its keyboard.
  row.onmousedown = (event) => {
    event.preventDefault();
  };
}
