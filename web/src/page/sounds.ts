// The lists of sounds, and adding folders of samples by dropping or choosing them.
import { button, byId, messageOf } from "./dom.ts";
import { droppedFiles, type Folders, type FoundFile } from "./folders.ts";
import type { Messages } from "./messages.ts";
import type { Player } from "./player.ts";

export function listSounds(id: string, names: Iterable<string>, player: Player): void {
  const chips = [...names].sort().map((name) =>
    button("", name, () => {
      player.playStatement(`once $ s (pure ${JSON.stringify(name)})`);
    }),
  );
  byId(id, HTMLElement).replaceChildren(...chips);
}

export function connectFolders(folders: Folders, player: Player, messages: Messages): void {
  const add = (found: FoundFile[]): void => {
    const names = folders.add(found);
    player.forgetFolders(names);
    listSounds("own-sounds", folders.files.keys(), player);
    const [first] = names;
    if (first === undefined) {
      messages.add("warning", "There were no audio files in that.");
    } else {
      const count = names.length === 1 ? "1 sound" : `${names.length} sounds`;
      messages.add("notice", `Added ${count}. Try \`d1 $ s "${first}"\`.`);
    }
  };

  const chooser = byId("folder", HTMLInputElement);
  byId("choose-folder", HTMLElement).onclick = () => {
    chooser.click();
  };
  chooser.onchange = () => {
    add([...(chooser.files ?? [])].map((file) => ({ path: file.webkitRelativePath, file })));
    chooser.value = "";
  };

  // In the capturing phase, or the editor would insert a dropped file's bytes as text.
  const onDrag = (event: DragEvent): void => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    event.stopPropagation();
    document.body.classList.toggle("dropping", event.type === "dragover");
    if (event.type !== "drop") return;
    droppedFiles(event.dataTransfer).then(add, (error: unknown) => {
      messages.add("error", `The folder cannot be read: ${messageOf(error)}`);
    });
  };
  for (const type of ["dragover", "dragleave", "drop"] as const)
    addEventListener(type, onDrag, true);
}
