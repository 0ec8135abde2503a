// The examples in the tutorial and the reference: small editors that play in place.
import { button, element } from "./dom.ts";
import { Editor } from "./editor.ts";
import type { Player } from "./player.ts";
import type { Service } from "./service.ts";

const SLOT_PREFIX = "d1 $ ";

export class Examples {
  constructor(
    private readonly player: Player,
    private readonly service: Service,
  ) {}

  /** A whole script. */
  script(code: string): HTMLElement {
    return this.make(code, () => Promise.resolve(true));
  }

  /** An expression. A pattern of sounds is put in a slot, and any other value is printed. */
  expression(code: string): HTMLElement {
    return this.make(code, async (editor) => {
      if (await this.service.isCorrect(SLOT_PREFIX + editor.text)) {
        editor.replace(SLOT_PREFIX + editor.text);
      }
      return editor.text.startsWith(SLOT_PREFIX);
    });
  }

  /** `prepare` tells whether the text is to play as a script, or be evaluated as a block. */
  private make(code: string, prepare: (editor: Editor) => Promise<boolean>): HTMLElement {
    const { player } = this;
    const play = async (): Promise<void> => {
      player.wake();
      if (!(await prepare(editor))) {
        player.playBlock(editor);
        return;
      }
      player.playAll(editor);
      toggle.classList.add("current");
    };
    const toggle = button("", "", () => {
      if (toggle.matches(".playing .current")) player.hush();
      else void play();
    });
    toggle.ariaLabel = toggle.title = "Play or stop this example";
    const box = element("div", "example", toggle);
    const editor: Editor = new Editor(
      box,
      "Example",
      code,
      player.keys(() => editor),
    );
    editor.onEdit = () => {
      toggle.classList.remove("current");
    };
    return box;
  }
}
