/** An element that the page is known to have. */
export const byId = <Found extends Element = HTMLElement>(id: string): Found =>
  document.getElementById(id) as unknown as Found;

export const field = (form: HTMLFormElement, name: string): HTMLInputElement =>
  form.elements.namedItem(name) as HTMLInputElement;

export const make = (tag: string, properties: object): HTMLElement =>
  Object.assign(document.createElement(tag), properties);

/** For text that is set many times a second. Even the same text, set again, has the page laid out again. */
export function write(element: Element, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

/** A second touch by a wet finger must not do it twice. */
export async function whileBusy(form: HTMLFormElement, work: () => Promise<unknown>): Promise<void> {
  if (form.ariaBusy) return;
  form.ariaBusy = "true";
  await work();
  form.ariaBusy = null;
}

/** For a form that its own script sends, in place of forms.js. */
export function onSubmit(form: HTMLFormElement | null, send: () => Promise<unknown>): void {
  form?.addEventListener("submit", (event) => {
    event.preventDefault();
    void whileBusy(form, send);
  });
}

type Store = "localStorage" | "sessionStorage";

const unstored = new Map<string, string>();

/** What this browser keeps between pages. Where storage is blocked, it lasts only for this one. */
export function kept(key: string, store: Store = "localStorage"): string {
  try {
    return unstored.get(key) ?? window[store].getItem(key) ?? "";
  } catch {
    return "";
  }
}

export function keep(key: string, value: string, store: Store = "localStorage"): void {
  try {
    window[store].setItem(key, value);
  } catch {
    unstored.set(key, value);
  }
}
