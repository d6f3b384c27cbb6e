/** The most paths in a block. */
export const MOST_PATHS: i32 = 256;

/** The bytes of a row in use: a multiple of four paths. */
export let size: usize = 0;
/** Names the block's stream of random numbers. */
export let streamKey: u64 = 0;
/** The place of the block's first path in its stream. */
export let firstPath: u32 = 0;

export function heapStart(): usize {
  return __heap_base;
}

export function setWidth(paths: i32): void {
  size = <usize>((paths + 3) & ~3) * 8;
}

export function setBlock(seed: u32, stream: u32, first: u32): void {
  streamKey = hashAt(hashAt(0, seed), stream);
  firstPath = first;
}

/** The SplitMix64 number (Steele, Lea and Flood 2014) at any place in the sequence that `key` starts. */
// @inline
export function hashAt(key: u64, counter: u32): u64 {
  let bits = key + (<u64>counter + 1) * join(0x9e3779b9, 0x7f4a7c15);
  bits = (bits ^ (bits >> 30)) * join(0xbf58476d, 0x1ce4e5b9);
  bits = (bits ^ (bits >> 27)) * join(0x94d049bb, 0x133111eb);
  return bits ^ (bits >> 31);
}

// @inline
function join(high: u32, low: u32): u64 {
  return ((<u64>high) << 32) | (<u64>low);
}
