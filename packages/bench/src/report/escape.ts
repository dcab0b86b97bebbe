/** For text and quoted attributes in HTML and SVG. XML allows no control characters at all. */
export function escapeMarkup(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ').replace(/[&<>"']/g, (c) => `&#${c.charCodeAt(0)};`);
}

export function escapeMarkdown(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ').replace(/[\\`*_[\]<>|&~]/g, '\\$&');
}

/** A result file may come from someone else, and must not be able to drive the terminal. */
export function escapeTerminal(text: string): string {
  return text.replace(/(?![\n\t])\p{Cc}/gu, ' ');
}
