/** Solves a small n x n system, given row by row, by elimination with pivoting. `right` becomes the solution; `matrix` is spent. */
export function solveDense(n: number, matrix: Float64Array, right: Float64Array): void {
  for (let column = 0; column < n; column++) {
    let best = column;
    for (let row = column + 1; row < n; row++)
      if (Math.abs(matrix[row * n + column]) > Math.abs(matrix[best * n + column])) best = row;
    if (best !== column) {
      for (let k = column; k < n; k++)
        [matrix[best * n + k], matrix[column * n + k]] = [matrix[column * n + k], matrix[best * n + k]];
      [right[best], right[column]] = [right[column], right[best]];
    }
    for (let row = column + 1; row < n; row++) {
      const share = matrix[row * n + column] / matrix[column * n + column];
      for (let k = column + 1; k < n; k++) matrix[row * n + k] -= share * matrix[column * n + k];
      right[row] -= share * right[column];
    }
  }
  for (let row = n - 1; row >= 0; row--) {
    for (let k = row + 1; k < n; k++) right[row] -= matrix[row * n + k] * right[k];
    right[row] /= matrix[row * n + row];
  }
}
