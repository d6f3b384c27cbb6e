import fc from "fast-check";
import { deviationFromLogTimeValue, logTimeValue } from "../../src/math/black";
import { emptyJet, interpolate } from "../../src/math/interpolation";
import { logNormalCdf, normalCdf } from "../../src/math/normal";
import { findRoot } from "../../src/math/roots";
import { CubicSpline } from "../../src/math/spline";
import { exponentialSchemeAt } from "../../src/methods/fd/schemes";
import { expectWithin } from "../support/formulas";

// From the C library's erfc.
test.each([
  [0, 0.5],
  [-0.3, 0.3820885778110474],
  [1.7, 0.955434537241457],
  [-2.44, 0.007343630955348351],
  [-6.06, 6.806077429504196e-10],
  [-9.99, 8.429087200443143e-24],
  [-10.5, 4.319006317809258e-26],
  [-30, 4.906713927148764e-198],
])("the normal distribution at %d", (x, value) => {
  expectWithin(normalCdf(x), value, (2e-15 + 3e-16 * x * x) * value);
  expectWithin(logNormalCdf(x), Math.log(value), 1e-12);
});

test("implied deviations invert Black's formula far into the wings", () => {
  const uniform = (min: number, max: number) =>
    fc.integer({ min: 0, max: 1e6 }).map((n) => min + ((max - min) * n) / 1e6);
  fc.assert(
    fc.property(uniform(-3, 3), uniform(0.005, 4), (y, deviation) => {
      expectWithin(
        deviationFromLogTimeValue(y, logTimeValue(y, deviation)),
        deviation,
        2e-13 * Math.max(deviation, 0.1),
      );
    }),
    { seed: 2, numRuns: 3000 },
  );
});

test("roots, polynomials and splines", () => {
  expectWithin(
    findRoot((x) => Math.exp(9 * x) - 2, -4, 5, 1e-14),
    Math.LN2 / 9,
    1e-14,
  );
  const nodes = Array.from({ length: 40 }, (_, i) => Math.PI * (i / 39) ** 1.3);
  const jets = [
    interpolate(nodes, nodes.map(Math.sin), 1, 8),
    new CubicSpline(nodes, nodes.map(Math.sin)).evaluate(1, emptyJet()),
  ];
  jets.forEach(({ value, slope, curvature }, i) => {
    const tolerance = i === 0 ? 1e-8 : 1e-3;
    [value - Math.sin(1), slope - Math.cos(1), curvature + Math.sin(1)].forEach((miss) =>
      expectWithin(miss, 0, tolerance),
    );
  });
});

test.each([
  [1, 3e-3],
  [2, 1.2e-3],
  [3, 8e-4],
  [4, 3e-4],
])("the exponential step of level %d follows every decay and amplifies no wave", (level, tolerance) => {
  const { pole, coefficients } = exponentialSchemeAt(level);
  for (let z = 0.01; z < 1e4; z *= 1.05) {
    expectWithin(
      coefficients.reduceRight((sum, c) => sum / (1 + pole * z) + c, 0),
      Math.exp(-z),
      tolerance,
    );
    const [re, im] = [1, pole * z].map((part) => part / (1 + (pole * z) ** 2));
    const wave = coefficients.reduceRight(([x, y], c) => [x * re - y * im + c, x * im + y * re], [0, 0]);
    expect(Math.hypot(...wave)).toBeLessThan(1 + 1e-9);
  }
});
