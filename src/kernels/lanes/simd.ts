// Two doubles at a time. Kernels import this file; the scalar build swaps scalar.ts in for it.
export type Lanes = v128;
/** Bytes that one load covers. */
export const LANE_BYTES: usize = 16;

// @inline
export function splat(value: f64): Lanes {
  return f64x2.splat(value);
}
// @inline
export function add(a: Lanes, b: Lanes): Lanes {
  return f64x2.add(a, b);
}
// @inline
export function sub(a: Lanes, b: Lanes): Lanes {
  return f64x2.sub(a, b);
}
// @inline
export function mul(a: Lanes, b: Lanes): Lanes {
  return f64x2.mul(a, b);
}
// @inline
export function div(a: Lanes, b: Lanes): Lanes {
  return f64x2.div(a, b);
}
// @inline
export function larger(a: Lanes, b: Lanes): Lanes {
  return f64x2.pmax(a, b);
}
// @inline
export function smaller(a: Lanes, b: Lanes): Lanes {
  return f64x2.pmin(a, b);
}
// @inline
export function root(a: Lanes): Lanes {
  return f64x2.sqrt(a);
}
