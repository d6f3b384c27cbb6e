// Symmetric band matrices, stored by rows of `width` entries from the diagonal rightwards.

/** Adds the outer product of `count` entries of `vector` from `start`, at the unknowns from `first`. */
export function addOuterProduct(
  band: Float64Array,
  width: number,
  first: number,
  count: number,
  vector: Float64Array,
  start: number,
): void {
  for (let i = 0; i < count; i++) {
    const factor = vector[start + i];
    const row = (first + i) * width - i;
    for (let j = i; j < count; j++) band[row + j] += factor * vector[start + j];
  }
}

/** Gaussian elimination of a positive definite band, in place. The solution replaces `right`. */
export function solveBand(band: Float64Array, width: number, right: Float64Array): void {
  const size = right.length;
  for (let i = 0; i < size; i++) {
    const row = i * width;
    const reach = Math.min(width, size - i);
    for (let k = 1; k < reach; k++) {
      const factor = band[row + k] / band[row];
      const below = (i + k) * width - k;
      for (let j = k; j < reach; j++) band[below + j] -= factor * band[row + j];
      right[i + k] -= factor * right[i];
    }
  }
  for (let i = size - 1; i >= 0; i--) {
    const reach = Math.min(width, size - i);
    for (let k = 1; k < reach; k++) right[i] -= band[i * width + k] * right[i + k];
    right[i] /= band[i * width];
  }
}

/** u' `band` v. */
export function bandForm(band: Float64Array, width: number, u: Float64Array, v: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < u.length; i++) {
    sum += band[i * width] * u[i] * v[i];
    const reach = Math.min(width, u.length - i);
    for (let k = 1; k < reach; k++) sum += band[i * width + k] * (u[i] * v[i + k] + u[i + k] * v[i]);
  }
  return sum;
}
