// The normal distribution, to full relative precision in the tails.

export const ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

const TABLE_STEP = 0.125;
const TABLE_END = 10;
const TAYLOR_TERMS = 12;
const RECIPROCALS = Array.from({ length: TAYLOR_TERMS + 1 }, (_, k) => 1 / k);

export function normalDensity(x: number): number {
  return Math.exp(-0.5 * x * x) / ROOT_TWO_PI;
}

/** Laplace's continued fraction, which converges fast for large x. */
function millsFraction(x: number): number {
  let tail = 0;
  for (let k = 16; k >= 1; k--) tail = k / (x + tail);
  return 1 / (x + tail);
}

/** Steps the ratio from x to x + h by its Taylor series: it solves m' = x m - 1. */
function millsStep(x: number, ratio: number, h: number): number {
  let previous = ratio;
  let term = (x * ratio - 1) * h;
  let sum = term;
  for (let k = 2; k <= TAYLOR_TERMS; k++) {
    const next = (x * term + h * previous) * h * RECIPROCALS[k];
    previous = term;
    sum += term = next;
  }
  return ratio + sum;
}

// Integrated downwards, the direction in which errors die out.
const MILLS_TABLE = new Float64Array(TABLE_END / TABLE_STEP + 1);
MILLS_TABLE[MILLS_TABLE.length - 1] = millsFraction(TABLE_END);
for (let i = MILLS_TABLE.length - 1; i > 0; i--) {
  const half = TABLE_STEP / 2;
  MILLS_TABLE[i - 1] = millsStep(i * TABLE_STEP - half, millsStep(i * TABLE_STEP, MILLS_TABLE[i], -half), -half);
}

/** Mills' ratio: the upper tail over the density, for x of 0 or more. */
export function millsRatio(x: number): number {
  if (!(x < TABLE_END)) return millsFraction(x);
  const i = Math.round(x / TABLE_STEP);
  return millsStep(i * TABLE_STEP, MILLS_TABLE[i], x - i * TABLE_STEP);
}

/** `normalCdf`, where the density at x is already known. */
export function cdfFromDensity(x: number, density: number): number {
  return x < 0 ? density * millsRatio(-x) : 1 - density * millsRatio(x);
}

export function normalCdf(x: number): number {
  return cdfFromDensity(x, normalDensity(x));
}

/** Finite far past the point where the tail itself underflows. */
export function logNormalCdf(x: number): number {
  return x < 0 ? Math.log(millsRatio(-x) / ROOT_TWO_PI) - 0.5 * x * x : Math.log1p(-normalCdf(-x));
}
