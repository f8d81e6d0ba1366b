// The notebook as the reader now has it, in nbformat.

/** Only outputs that the code now on the page produced are included. `isCurrent` tells those cells. */
export function notebookText(notebook, cells, isCurrent) {
  const published = new Map(notebook.cells.map(cell => [cell.id, cell]));
  const written = cell => ({
    cell_type: "code",
    id: cell.id,
    metadata: published.get(cell.id)?.metadata ?? {},
    source: cell.text,
    execution_count: null,
    outputs: isCurrent(cell) ? (cell.outputs?.inNbformat ?? []) : [],
  });
  const withAdded = own => cells.filter(cell => cell.place === own.place).map(written);
  const all = notebook.cells.flatMap(stored => {
    const own = cells.find(cell => cell.id === stored.id);
    return own ? withAdded(own) : [stored];
  });
  return `${JSON.stringify({ ...notebook, cells: all }, null, 1)}\n`;
}
