import type { Area, Block, CellStyle, Place } from "../workbook";
import { areaAt, offset } from "./areas";

export interface StyledArea {
  readonly style: CellStyle;
  readonly area: Area;
}

/** A block's styled cells as few rectangles, since a host is slow to paint each. */
export function styledAreas(origin: Place, block: Block): StyledArea[] {
  const found: StyledArea[] = [];
  block.forEach((entries, row) =>
    entries.forEach(({ style }, column) => {
      if (!style || entries[column - 1]?.style === style) return;
      let columns = 1;
      while (entries[column + columns]?.style === style) columns++;
      const run = areaAt(offset(origin, row, column), 1, columns);
      const above = found.findIndex(
        ({ area, style: known }) =>
          known === style && area.column === run.column && area.columns === columns && area.row + area.rows === run.row,
      );
      if (above < 0) found.push({ style, area: run });
      else found[above] = { style, area: { ...found[above].area, rows: found[above].area.rows + 1 } };
    }),
  );
  return found;
}
