export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export type Cell = string | number | boolean | null;

/** Text that a spreadsheet would take for a formula gets an apostrophe in front. */
export function csvLine(cells: Cell[]): string {
  const field = (cell: Cell): string => {
    if (typeof cell !== 'string') return String(cell ?? '');
    const text = /^\s*[=+\-@]|^[\t\r]/.test(cell) ? `'${cell}` : cell;
    return /[",;\r\n\t]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  };
  return `${cells.map(field).join(',')}\r\n`;
}
