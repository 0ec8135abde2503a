// The strip of slots, each with its mute and solo buttons.
import type { Slot, Switch } from "../threads/protocol.ts";
import { button, byId, element, slotColour } from "./dom.ts";

export function showSlots(
  slots: Slot[],
  turn: (slot: string, action: Switch, on: boolean) => void,
): void {
  const strip = byId("slots", HTMLElement);
  const focused = strip.querySelector(":focus")?.ariaLabel;
  strip.replaceChildren(
    ...slots.map((slot) => {
      const name = /^\d+$/.test(slot.name) ? `d${slot.name}` : slot.name;
      const toggle = (label: string, action: Switch, isOn: boolean): HTMLElement => {
        const made = button(action, label.charAt(0), () => {
          turn(slot.name, action, !isOn);
        });
        made.ariaLabel = made.title = `${label} ${name}`;
        made.ariaPressed = String(isOn);
        return made;
      };
      const chip = element(
        "div",
        "slot",
        element("span", "name", name),
        toggle("Mute", "mute", slot.muted),
        toggle("Solo", "solo", slot.solo),
      );
      chip.style.setProperty("--colour", `var(${slotColour(slot.name)})`);
      chip.classList.toggle("silent", !slot.audible);
      chip.classList.toggle("failed", slot.failed);
      if (slot.failed) chip.title = "Its latest pattern failed, so it plays the one before.";
      return chip;
    }),
  );
  for (const each of strip.querySelectorAll("button")) {
    if (each.ariaLabel === focused) each.focus();
  }
}
