// The lists of sounds, and taking in the files that are dropped or chosen: samples, or a text.
import type { Documents } from "./documents.ts";
import { button, byId, messageOf } from "./dom.ts";
import { droppedFiles, type Folders, type FoundFile } from "./folders.ts";
import type { Messages } from "./messages.ts";
import type { Player } from "./player.ts";

const TEXT_FILE = /\.(?:tidalc?|hs|txt)$/i;

export function listSounds(id: string, names: Iterable<string>, player: Player): void {
  const chips = [...names].sort().map((name) =>
    button("", name, () => {
      player.playStatement(`once $ s (pure ${JSON.stringify(name)})`);
    }),
  );
  byId(id, HTMLElement).replaceChildren(...chips);
}

/** A button that opens a hidden file input. */
function connectChooser(buttonId: string, inputId: string, take: (files: File[]) => void): void {
  const chooser = byId(inputId, HTMLInputElement);
  byId(buttonId, HTMLElement).onclick = () => {
    chooser.click();
  };
  chooser.onchange = () => {
    take([...(chooser.files ?? [])]);
    chooser.value = "";
  };
}

export function connectFiles(
  folders: Folders,
  documents: Documents,
  player: Player,
  messages: Messages,
): void {
  const forget = byId("forget-samples", HTMLElement);
  const show = (changed: string[]): void => {
    player.updateFolders(changed);
    listSounds("own-sounds", folders.files.keys(), player);
    forget.hidden = folders.files.size === 0;
  };
  const add = (found: FoundFile[]): void => {
    const names = folders.add(found);
    show(names);
    const [first] = names;
    if (first === undefined) {
      messages.add("warning", "There were no audio files in that.");
    } else {
      const count = names.length === 1 ? "1 sound" : `${names.length} sounds`;
      messages.add("notice", `Added ${count}. Try \`d1 $ s "${first}"\`.`);
    }
  };

  const fail = (error: unknown): void => {
    messages.add("error", `That cannot be read: ${messageOf(error)}`);
  };
  const takeDrop = async (found: FoundFile[]): Promise<void> => {
    const only = found.length === 1 ? found[0]?.file : undefined;
    if (only && TEXT_FILE.test(only.name)) await documents.openFile(only);
    else add(found);
  };

  connectChooser("choose-folder", "folder", (files) => {
    add(files.map((file) => ({ path: file.webkitRelativePath, file })));
  });
  connectChooser("choose-text", "text-file", ([file]) => {
    if (file) documents.openFile(file).catch(fail);
  });
  forget.onclick = async () => {
    const names = [...folders.files.keys()];
    await folders.clear();
    show(names);
    byId("choose-folder", HTMLElement).focus();
  };

  // In the capturing phase, or the editor would insert a dropped file's bytes as text.
  const onDrag = (event: DragEvent): void => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    event.stopPropagation();
    document.body.classList.toggle("dropping", event.type === "dragover");
    if (event.type === "drop") droppedFiles(event.dataTransfer).then(takeDrop).catch(fail);
  };
  for (const type of ["dragover", "dragleave", "drop"] as const)
    addEventListener(type, onDrag, true);

  void folders.restore().then(() => {
    show([]);
  });
}
