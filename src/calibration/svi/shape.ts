// SVI in the unknowns that the fit moves: w(y) = w0 + (R - L) y / 2 + (R + L) (sqrt(y^2 + 2 u r y + r^2) - r) / 2.
// They are log w0, log L, log R, atanh u and log r: the variance at the forward, the wings' slopes, and the direction
// and distance of the vertex. All real values give legal b, rho and sigma, and the wings' constraints are linear.
import type { SviSlice } from "../../market/market";
import type { Jet } from "../../math/interpolation";

export const UNKNOWNS = 5;
export const [LEVEL, LEFT, RIGHT, TILT, REACH] = [0, 1, 2, 3, 4];

/** One slice. `evaluate` leaves the total variance and its derivatives in y in the shape's own fields. */
export class SviShape implements Jet {
  // Fractions, so that they are stored as doubles from the first.
  value = 0.5;
  slope = 0.5;
  curvature = 0.5;
  private w0 = 0.5;
  private left = 0.5;
  private right = 0.5;
  private u = 0.5;
  private r = 0.5;
  private y = 0.5;
  private root = 0.5;

  load(x: Float64Array, first: number): void {
    this.w0 = Math.exp(x[first + LEVEL]);
    this.left = Math.exp(x[first + LEFT]);
    this.right = Math.exp(x[first + RIGHT]);
    this.u = Math.tanh(x[first + TILT]);
    this.r = Math.exp(x[first + REACH]);
  }

  evaluate(y: number): void {
    const { left, right, u, r } = this;
    const b = 0.5 * (left + right);
    const gap = y + u * r;
    const sigmaSquared = r * r * (1 - u * u);
    const root = Math.sqrt(gap * gap + sigmaSquared);
    const inverse = 1 / root;
    this.y = y;
    this.root = root;
    this.value = this.w0 + (b - left) * y + b * (root - r);
    this.slope = b - left + b * gap * inverse;
    this.curvature = b * sigmaSquared * inverse * inverse * inverse;
  }

  /** Writes the gradient of a weighted sum of the value, slope and curvature last evaluated. */
  gradient(ofValue: number, ofSlope: number, ofCurvature: number, out: Float64Array, first: number): void {
    const { left, right, u, r, y, root } = this;
    const b = 0.5 * (left + right);
    const inverse = 1 / root;
    const cosine = (y + u * r) * inverse;
    const bend = ofCurvature * this.curvature;
    const even = ofValue * (root - r) + ofSlope * cosine + bend / b;
    const odd = ofValue * y + ofSlope;
    const perRoot = b * ofValue - (b * ofSlope * cosine + 3 * bend) * inverse;
    out[first + LEVEL] = ofValue * this.w0;
    out[first + LEFT] = 0.5 * left * (even - odd);
    out[first + RIGHT] = 0.5 * right * (even + odd);
    out[first + TILT] = (1 - u * u) * r * inverse * (perRoot * y + b * ofSlope) - 2 * u * bend;
    out[first + REACH] = r * (inverse * (perRoot * (u * y + r) + b * ofSlope * u) - b * ofValue) + 2 * bend;
  }

  raw(time: number): SviSlice {
    const { w0, left, right, u, r } = this;
    const b = 0.5 * (left + right);
    const rho = (right - left) / (right + left);
    return [time, w0 - b * r * (1 + rho * u), b, rho, -u * r, r * Math.sqrt(1 - u * u)];
  }
}
