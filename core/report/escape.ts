export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export type Cell = string | number | boolean | null;

/** A spreadsheet runs a cell that starts like a formula. In many locales it starts a new cell at a semicolon. */
export function defused(text: string): string {
  return text.replace(/(^|;)(?=[\s"]*[=+\-@])/g, "$1'").replace(/^(?=[\t\r])/, "'");
}

export function csvField(text: string): string {
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function csvLine(cells: Cell[]): string {
  return `${cells.map((cell) => (typeof cell === 'string' ? csvField(defused(cell)) : String(cell ?? ''))).join(',')}\r\n`;
}
