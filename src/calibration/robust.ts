/** Errors past this share of the vol count for less and less, so that a bad quote cannot drag its neighbours. */
const OUTLIER_SHARE = 0.05;

/** A vol error as a residual whose square is least squares near zero, and the absolute error far out (pseudo-Huber). */
export class RobustError {
  // Fields that start as fractions are stored as doubles from the first, which keeps hot loops compiled.
  residual = 0.5;
  /** Of the residual in the error. */
  slope = 0.5;

  measure(error: number, vol: number): this {
    const size = error / (OUTLIER_SHARE * vol);
    const hypotenuse = Math.sqrt(1 + size * size);
    const shrink = Math.sqrt(2 / (1 + hypotenuse));
    this.residual = error * shrink;
    this.slope = 1 / (hypotenuse * shrink);
    return this;
  }
}
