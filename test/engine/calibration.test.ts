import { minimise } from "../../src/calibration/least-squares";
import { flattened } from "../../src/calibration/svi/fit";
import { findFaults } from "../../src/calibration/svi/probes";
import { SviShape } from "../../src/calibration/svi/shape";
import type { SviSlice } from "../../src/market/market";
import { blackPrice } from "../../src/math/black";
import { linearInPrice } from "../../src/models/andreasen-huge/surface";
import { emptyVarianceJet } from "../../src/models/surface";
import { SviSmile } from "../../src/models/svi";
import { expectWithin } from "../support/formulas";

test.each([
  [2, 1],
  [0.5, 0.5],
])("least squares finds the floor of Rosenbrock's valley with x held under %f", (limit, least) => {
  const x = Float64Array.of(-1.2, 1);
  minimise(
    {
      width: 2,
      evaluate([u, v], residuals) {
        residuals.add(10 * (v - u * u), 0, 2, Float64Array.of(-20 * u, 10));
        residuals.add(1 - u, 0, 1, Float64Array.of(-1));
        residuals.addOneSided(1e4 * (limit - u), 0, 1, Float64Array.of(-1e4));
      },
    },
    x,
    { maxSteps: 200, gain: 1e-12, enough: 1e-20 },
  );
  expectWithin(x[0], least, 1e-6);
  expectWithin(x[1], least ** 2, 1e-6);
});

test("an SVI shape's gradient is that of its raw slice", () => {
  const x = Float64Array.of(-3, -2, -3.5, -0.4, -1.2);
  const shapeAt = (point: Float64Array) => {
    const shape = new SviShape();
    shape.load(point, 0);
    return shape;
  };
  const weighted = (k: number, bump: number) => {
    const jet = emptyVarianceJet();
    new SviSmile(shapeAt(x.map((value, i) => value + (i === k ? bump : 0))).raw(1)).evaluate(0.3, jet);
    return 2 * jet.value - 3 * jet.slope + 0.7 * jet.curvature;
  };
  const [shape, gradient] = [shapeAt(x), new Float64Array(5)];
  shape.evaluate(0.3);
  shape.gradient(2, -3, 0.7, gradient, 0);
  gradient.forEach((slope, k) => expectWithin(slope, (weighted(k, 1e-5) - weighted(k, -1e-5)) / 2e-5, 1e-8));
});

test("flattening makes any SVI slices legal", () => {
  const slices: SviSlice[] = [
    [1, -0.041, 0.1331, 0.306, 0.3586, 0.4153],
    [2, 0.001, 0.05, -0.9, 0, 0.1],
    [2.1, 0.1, 3, 0, 0, 0.01],
  ];
  expect(findFaults(slices, 1).length).toBeGreaterThan(2);
  expect(findFaults(flattened(slices), 1)).toEqual([]);
});

test("a surface that is linear in price mixes the prices, and has its own derivatives", () => {
  const [before, after] = [new SviSmile([1, 0.02, 0.1, -0.5, 0, 0.2]), new SviSmile([2, 0.06, 0.15, -0.4, 0, 0.3])];
  const jetAt = (y: number, time: number) => {
    const jet = emptyVarianceJet();
    linearInPrice(before, after, time)(y, jet);
    return jet;
  };
  for (const y of [-0.8, 0, 0.5]) {
    const call = (time: number) => blackPrice(1, 1, Math.exp(y), Math.sqrt(jetAt(y, time).value));
    expectWithin(call(1.3), 0.7 * call(1) + 0.3 * call(2), 1e-14);
    const [below, at, above] = [-1e-4, 0, 1e-4].map((move) => jetAt(y + move, 1.3));
    expectWithin(at.slope, (above.value - below.value) / 2e-4, 1e-7);
    expectWithin(at.curvature, (above.slope - below.slope) / 2e-4, 1e-6);
    expectWithin(at.rate, (jetAt(y, 1.3001).value - jetAt(y, 1.2999).value) / 2e-4, 1e-7);
  }
});
