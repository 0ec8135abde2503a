// The panels beside the editor: opening and closing them, and the choice of colours.
import { byId } from "./dom.ts";
import { load, save } from "./storage.ts";

/** `fillers` has, by a panel's id, what must be done when it is first opened. */
export function connectPanels(fillers: Record<string, () => unknown>, onClose: () => void): void {
  const tabs = [...document.querySelectorAll("nav button")];
  const unfilled = new Map(Object.entries(fillers));
  const show = (chosen?: Element): void => {
    byId("panels", HTMLElement).hidden = !chosen;
    for (const tab of tabs) {
      const panel = byId(tab.getAttribute("aria-controls") ?? "", HTMLElement);
      tab.setAttribute("aria-expanded", String(tab === chosen));
      panel.hidden = tab !== chosen;
      if (panel.hidden) continue;
      unfilled.get(panel.id)?.();
      unfilled.delete(panel.id);
      (panel.querySelector<HTMLElement>("[type=search]") ?? panel).focus();
    }
  };
  for (const tab of tabs) {
    tab.addEventListener("click", () => {
      show(tab.getAttribute("aria-expanded") === "true" ? undefined : tab);
    });
  }
  byId("panels", HTMLElement).onkeydown = ({ key }) => {
    if (key !== "Escape") return;
    show();
    onClose();
  };
}

export function connectTheme(): void {
  const menu = byId("theme", HTMLSelectElement);
  const prefersDark = matchMedia("(prefers-color-scheme: dark)");
  const apply = (): void => {
    document.documentElement.dataset.theme = menu.value || (prefersDark.matches ? "dark" : "light");
  };
  menu.value = load("local", "theme") ?? "";
  menu.onchange = () => {
    save("local", "theme", menu.value);
    apply();
  };
  prefersDark.onchange = apply;
  apply();
}
