// Sobol's direction numbers, unpacked as far as they are asked for.
import { decodeBase64 } from "../../text/base64";
import { PACKED_SOBOL_NUMBERS } from "./sobol-numbers";

/** Direction numbers for each dimension: a stream has at most 2 to this power paths. */
export const SOBOL_DIGITS = 28;

// No dimension takes more characters than this.
const MOST_CHARACTERS = 24;

let known = new Uint32Array(0);

function bitReader(bytes: Uint8Array): (count: number) => number {
  let place = 0;
  return (count) => {
    let value = 0;
    for (const end = place + count; place < end; place++) value = 2 * value + ((bytes[place >> 3] >> (~place & 7)) & 1);
    return value;
  };
}

function unpack(dimensions: number): Uint32Array<ArrayBuffer> {
  const read = bitReader(decodeBase64(PACKED_SOBOL_NUMBERS.slice(0, MOST_CHARACTERS * dimensions)));
  const numbers = new Uint32Array(dimensions * SOBOL_DIGITS);
  for (let k = 0; k < SOBOL_DIGITS; k++) numbers[k] = 1 << (31 - k);
  for (let first = SOBOL_DIGITS, polynomial = 1; first < numbers.length; first += SOBOL_DIGITS) {
    let zeros = 0;
    while (read(1) === 0) zeros++;
    polynomial += 2 * ((1 << zeros) + read(zeros));
    const degree = 31 - Math.clz32(polynomial);
    for (let k = 0; k < degree; k++) numbers[first + k] = (2 * read(k) + 1) << (31 - k);
    for (let at = first + degree; at < first + SOBOL_DIGITS; at++) {
      let number = numbers[at - degree] >>> degree;
      for (let back = 1; back <= degree; back++) if ((polynomial >> (degree - back)) & 1) number ^= numbers[at - back];
      numbers[at] = number;
    }
  }
  return numbers;
}

/** SOBOL_DIGITS numbers for each of the first dimensions, as fractions with their first digit in the top bit. */
export function sobolDirections(dimensions: number): Uint32Array {
  if (known.length < dimensions * SOBOL_DIGITS) known = unpack(dimensions);
  return known.subarray(0, dimensions * SOBOL_DIGITS);
}
