// Least squares by Householder reflections, a block of rows at a time. The normal equations would square the
// condition number, which high powers make large.
import { BLOCK_PATHS, type PathMemory, type Row } from "../memory";

// A ridge this small beside the samples' own scale settles only the terms that they cannot tell apart.
const RIDGE = 1e-9;

export class LeastSquares {
  /** The triangle so far, row by row. Its last column is that of the targets. */
  private readonly triangle: number;
  /** One row for each term, and then the targets'. */
  readonly columns: readonly Row[];

  constructor(
    private readonly memory: PathMemory,
    private readonly terms: number,
  ) {
    this.triangle = memory.reserve(terms * (terms + 1));
    this.columns = memory.rows(terms + 1);
  }

  /** Starts a fit to so many samples. */
  begin(samples: number): void {
    const triangle = this.view().fill(0);
    for (let k = 0; k < this.terms; k++) triangle[k * (this.terms + 2)] = RIDGE * Math.sqrt(samples);
  }

  /** Takes the first samples of `columns`, and spoils them. */
  add(count: number): void {
    const { memory, columns } = this;
    // The kernel works on whole lanes, past the end of a short block.
    if (count < BLOCK_PATHS) for (const column of columns) memory.view(column).fill(0, count);
    memory.kernel.absorbRows(this.triangle, columns[0], columns[1] - columns[0], this.terms);
  }

  solve(): number[] {
    const [{ terms }, triangle] = [this, this.view()];
    const coefficients = new Array<number>(terms).fill(0);
    for (let k = terms - 1; k >= 0; k--) {
      const row = triangle.subarray(k * (terms + 1));
      let left = row[terms];
      for (let j = k + 1; j < terms; j++) left -= row[j] * coefficients[j];
      coefficients[k] = left / row[k];
    }
    return coefficients;
  }

  private view(): Float64Array {
    return this.memory.view(this.triangle, this.terms * (this.terms + 1));
  }
}
