// One double at a time: simd.ts for hosts without WebAssembly SIMD, with the same results to the last bit.
export type Lanes = f64;
export const LANE_BYTES: usize = 8;

// @inline
export function splat(value: f64): Lanes {
  return value;
}
// @inline
export function add(a: Lanes, b: Lanes): Lanes {
  return a + b;
}
// @inline
export function sub(a: Lanes, b: Lanes): Lanes {
  return a - b;
}
// @inline
export function mul(a: Lanes, b: Lanes): Lanes {
  return a * b;
}
// @inline
export function div(a: Lanes, b: Lanes): Lanes {
  return a / b;
}
// @inline
export function larger(a: Lanes, b: Lanes): Lanes {
  return a < b ? b : a;
}
// @inline
export function smaller(a: Lanes, b: Lanes): Lanes {
  return b < a ? b : a;
}
// @inline
export function root(a: Lanes): Lanes {
  return sqrt<f64>(a);
}
