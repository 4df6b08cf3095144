import { element } from "../panel.ts";

export const button = (label: string, onclick: () => void, more: Partial<HTMLButtonElement> = {}) =>
  element("button", { type: "button", onclick, ...more }, label);

export const labelled = (label: string, control: HTMLElement) =>
  element("label", {}, element("span", {}, label), control);

export const select = (options: [value: string, label: string][], value?: string) =>
  element(
    "select",
    {},
    ...options.map(([own, label]) => element("option", { value: own, selected: own === value }, label)),
  );

export const form = (submit: string, onSubmit: () => void, ...fields: HTMLElement[]) =>
  element(
    "form",
    {
      onsubmit(event) {
        event.preventDefault();
        onSubmit();
      },
    },
    ...fields,
    element("button", { className: "primary" }, submit),
  );
