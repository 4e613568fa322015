/** An element that the page is known to have. */
export const byId = <Found extends Element = HTMLElement>(id: string): Found =>
  document.getElementById(id) as unknown as Found;

export const field = (form: HTMLFormElement, name: string): HTMLInputElement =>
  form.elements.namedItem(name) as HTMLInputElement;

const unstored = new Map<string, string>();

/** What this browser keeps between pages. Where storage is blocked, it lasts only for this one. */
export function kept(key: string): string {
  try {
    return unstored.get(key) ?? localStorage.getItem(key) ?? "";
  } catch {
    return "";
  }
}

export function keep(key: string, value: string): void {
  try {
    localStorage.setItem(key, value);
  } catch {
    unstored.set(key, value);
  }
}
