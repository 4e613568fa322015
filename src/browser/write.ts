/** For text that is set many times a second. Even the same text, set again, has the page laid out again. */
export function write(element: Element, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}
