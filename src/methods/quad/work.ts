// What a solve will take, known before it starts.
import type { Capacity } from "./continuation";
import { wipedOutCount } from "./dividend";
import type { Rule } from "./rule";
import type { Stop } from "./stops";

export interface Work {
  readonly capacity: Capacity;
  /** Roughly, on one core. */
  readonly seconds: number;
}

// Rough nanoseconds: for a date; for each layer's node, and each tap on it; for scattering a mass, and each node reached.
const DATE_NS = 2000;
const NODE_NS = 2;
const TAP_NS = 0.25;
const MASS_NS = 60;
const REACHED_NS = 1.5;

/** In years: the shorter of the steps into and out of a stop. */
export function shorterStep(stops: readonly Stop[], i: number): number {
  return Math.min(stops[i].step.years, i + 1 < stops.length ? stops[i + 1].step.years : Infinity);
}

export function workOf(stops: readonly Stop[], layers: number, rule: Rule): Work {
  let [nodes, masses, taps, nanoseconds] = [0, 0, 0, 0];
  let before: { count: number; spacing: number } | undefined;
  stops.forEach((stop, i) => {
    const size = rule.size(stop, shorterStep(stops, i));
    const { step, spacing } = stop;
    const band = (step.high - step.low) / spacing + 2;
    nodes = Math.max(nodes, stop.count, size.count);
    masses = Math.max(masses, size.count + wipedOutCount(stop));
    nanoseconds += DATE_NS + layers * size.count * NODE_NS;
    if (before && rule.keepsLattice && !stop.drop && before.spacing === spacing) {
      taps = Math.max(taps, Math.ceil(band));
      nanoseconds += layers * before.count * Math.min(band, stop.count) * TAP_NS;
    } else if (before) {
      for (const { low, high } of step.gaussians) {
        const reached = Math.min((high - low) / before.spacing, before.count);
        nanoseconds += size.count * (MASS_NS + reached * (REACHED_NS + 2 * layers * TAP_NS));
      }
    }
    before = size;
  });
  return { capacity: { layers, nodes, masses, taps, weights: rule.weightCount(masses) }, seconds: nanoseconds / 1e9 };
}
