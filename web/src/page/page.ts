// The page's entry: makes its parts and connects them.
import { searchKeymap } from "@codemirror/search";
import { highlightActiveLine, keymap, lineNumbers } from "@codemirror/view";

import { compileCore } from "../core.ts";
import { Documents } from "./documents.ts";
import { byId, element, messageOf } from "./dom.ts";
import { connectDownloads } from "./downloads.ts";
import { Editor } from "./editor.ts";
import { Examples } from "./example.ts";
import { Folders } from "./folders.ts";
import { Messages } from "./messages.ts";
import { connectPanels, connectTheme } from "./panels.ts";
import { Player } from "./player.ts";
import { fillReference } from "./reference.ts";
import { Service } from "./service.ts";
import { connectFiles, listSounds } from "./sounds.ts";
import { connectSymbols } from "./symbols.ts";

connectTheme();

const messages = new Messages();
const module = compileCore(new URL("tidalc.wasm", import.meta.url));
module.catch((error: unknown) => {
  messages.add("error", `The page cannot start: ${messageOf(error)}`);
});

const folders = new Folders(messages);
const player = new Player(module, messages, folders);
const service = new Service(module, folders);
const examples = new Examples(player, service);
const editor: Editor = new Editor(byId("editor", HTMLElement), "Tidal code", "", [
  player.keys(() => editor),
  service.extensions(),
  lineNumbers(),
  highlightActiveLine(),
  keymap.of(searchKeymap),
]);
const documents = new Documents(editor, messages);

async function share(): Promise<void> {
  const field = element("input", "");
  field.value = await documents.link();
  field.readOnly = true;
  field.ariaLabel = "Link";
  const item = messages.add("notice", "This link holds the text.", field);
  field.select();
  try {
    await navigator.clipboard.writeText(field.value);
    item.firstChild?.after(" It has been copied.");
  } catch {
    item.firstChild?.after(" Copy it from here.");
  }
}

function fillTutorial(): void {
  for (const code of document.querySelectorAll("#learn code.language-tidal")) {
    code.parentElement?.replaceWith(examples.script(code.textContent.trimEnd()));
  }
}

byId("play", HTMLElement).onclick = () => {
  player.playAll(editor);
};
byId("play-block", HTMLElement).onclick = () => {
  player.playBlock(editor);
};
byId("hush", HTMLElement).onclick = () => {
  player.hush();
};
byId("share", HTMLElement).onclick = share;

// The editor keeps the cursor, and a phone its keyboard.
for (const id of ["play", "play-block", "hush"]) {
  byId(id, HTMLElement).onmousedown = (event) => {
    event.preventDefault();
  };
}

// These keys work wherever the focus is. An editor that has it has already played its own text.
addEventListener("keydown", (event) => {
  if (event.defaultPrevented) return;
  const isCommand = event.ctrlKey || event.metaKey;
  // Alt is offered since Ctrl-. also opens a list of emoji in Firefox on Linux.
  if (event.key === "." && (isCommand || event.altKey)) player.hush();
  else if (event.key === "Enter" && isCommand)
    player[event.shiftKey ? "playAll" : "playBlock"](editor);
  else return;
  event.preventDefault();
});

connectPanels(
  {
    learn: fillTutorial,
    reference: async () => {
      fillReference(await service.reference(), examples);
    },
    sounds: async () => {
      listSounds("builtin-sounds", await service.sounds(), player);
    },
  },
  () => {
    editor.view.focus();
  },
);
connectSymbols(editor.view);
connectFiles(folders, documents, player, messages);
connectDownloads(module, editor, folders, messages);

await documents.open();
if (matchMedia("(pointer: fine)").matches) editor.view.focus();
