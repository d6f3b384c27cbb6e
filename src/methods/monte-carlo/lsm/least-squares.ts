// Least squares by Householder reflections, a block of rows at a time. The normal equations would square the
// condition number, which high powers make large.
import type { PathKernel, Row } from "../memory";

// A ridge this small beside the samples' own scale settles only the terms that they cannot tell apart.
const RIDGE = 1e-9;

export class LeastSquares {
  /** The triangle so far. Its last column is that of the targets. */
  private readonly triangle: Float64Array[];

  constructor(
    private readonly kernel: PathKernel,
    terms: number,
    samples: number,
  ) {
    this.triangle = Array.from({ length: terms }, (_, k) =>
      new Float64Array(terms + 1).fill(RIDGE * Math.sqrt(samples), k, k + 1),
    );
  }

  /** Takes the terms' rows and then the targets', and spoils them. */
  add(columns: readonly Row[]): void {
    const { kernel } = this;
    this.triangle.forEach((row, k) => {
      const squares = kernel.dot(columns[k], columns[k]);
      const pivot = (row[k] > 0 ? -1 : 1) * Math.sqrt(row[k] * row[k] + squares);
      const head = row[k] - pivot;
      const scale = 2 / (head * head + squares);
      for (let j = k + 1; j < columns.length; j++) {
        const reflected = scale * (head * row[j] + kernel.dot(columns[k], columns[j]));
        row[j] -= reflected * head;
        kernel.combine(columns[j], 1, columns[j], -reflected, columns[k], 0);
      }
      row[k] = pivot;
    });
  }

  solve(): number[] {
    const terms = this.triangle.length;
    const coefficients = this.triangle.map((row) => row[terms]);
    for (let k = terms - 1; k >= 0; k--) {
      for (let j = k + 1; j < terms; j++) coefficients[k] -= this.triangle[k][j] * coefficients[j];
      coefficients[k] /= this.triangle[k][k];
    }
    return coefficients;
  }
}
