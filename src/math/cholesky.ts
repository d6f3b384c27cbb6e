// Pivots within this of zero are those of a singular matrix, as with a correlation of 1.
const ZERO_PIVOT = 1e-10;

/**
 * The lower triangle L of a symmetric matrix L L'. Where there is none, it gives the size of the first leading block
 * that is not positive semidefinite.
 */
export function cholesky(matrix: readonly (readonly number[])[]): number[][] | number {
  const lower: number[][] = [];
  for (let i = 0; i < matrix.length; i++) {
    const row: number[] = (lower[i] = []);
    for (let j = 0; j <= i; j++) {
      const left = row.reduce((rest, entry, k) => rest - entry * lower[j][k], matrix[i][j]);
      if (j === i ? left < -ZERO_PIVOT : lower[j][j] === 0 && left * left > ZERO_PIVOT) return i + 1;
      if (j === i) row.push(left > ZERO_PIVOT ? Math.sqrt(left) : 0);
      else row.push(lower[j][j] === 0 ? 0 : left / lower[j][j]);
    }
  }
  return lower;
}
