// One step's tables, as src/kernels/paths/local-vol.ts reads them. A lookup costs a fraction of Dupire's formula.
import { distancesFrom, slownesses, type StepLaw } from "./step-law";
import type { StepNodes } from "./step-variances";

const [HEADER, CELL] = [5, 5];

/** With a cell at each end for all that lies beyond. `write` is given a cell's place, and the two nodes nearest it. */
function tableOn(
  { centre, width, low, high, nodes }: StepNodes,
  write: (table: Float64Array, at: number, left: number, beyond: number | undefined) => void,
): Float64Array {
  const last = nodes.length - 1;
  const table = new Float64Array(HEADER + CELL * (last + 2));
  const scale = last / (high - low);
  table.set([centre, width, scale, 1 - low * scale, last + 1]);
  write(table, HEADER, 0, 0);
  for (let j = 0; j < last; j++) write(table, HEADER + CELL * (j + 1), j, undefined);
  write(table, HEADER + CELL * (last + 1), last - 1, last);
  return table;
}

export function volTable(layout: StepNodes, { vols, slopes, cubes }: StepLaw, inLogs: boolean): Float64Array {
  const { nodes } = layout;
  return tableOn(layout, (table, at, j, beyond) => {
    const [anchor, perWidth] = [beyond ?? j, 1 / (nodes[j + 1] - nodes[j])];
    // Beyond the nodes a lognormal vol stays flat, which in prices is a line.
    const rise = inLogs && beyond !== undefined ? 0 : (vols[j + 1] - vols[j]) * perWidth;
    table[at] = vols[anchor] - rise * nodes[anchor];
    table[at + 1] = table[at + 2] = rise;
    if (beyond !== undefined) return;
    table[at + 3] = (slopes[j + 1] - slopes[j]) * perWidth;
    table[at + 2] = slopes[j] - table[at + 3] * nodes[j];
    table[at + 4] = (cubes[j] + cubes[j + 1]) / 2;
  });
}

export function distanceTable(layout: StepNodes, variances: Float64Array): Float64Array {
  const { centre, nodes } = layout;
  const [slow, distances] = [slownesses(nodes, variances), distancesFrom(centre, nodes, variances)];
  return tableOn(layout, (table, at, j, beyond) => {
    const anchor = beyond ?? j;
    table[at] = nodes[anchor];
    table[at + 1] = distances[anchor];
    table[at + 2] = slow[anchor];
    if (beyond === undefined) table[at + 3] = (slow[j + 1] - slow[j]) / (2 * (nodes[j + 1] - nodes[j]));
  });
}
