// The regression's terms: products of one polynomial in each variable, up to a total degree.
import { refuse } from "../../../text/errors";
import type { PathMemory, Row } from "../memory";

export const FAMILIES = ["monomial", "laguerre", "hermite", "chebyshev"] as const;
export type Family = (typeof FAMILIES)[number];

const MOST_TERMS = 150;
/** By the count of variables, less one. The first variable's own powers always reach the first of these. */
const USUAL_DEGREES = [5, 4, 3, 3, 3, 2, 2, 2, 2, 2, 2, 2];

/** The least and the most of a variable in the sample. Values beyond count as those ends. */
export type Range = readonly [least: number, most: number];

/** The range that a family is evaluated on, and [a, b, c] in p(k + 1) = (a x + b) p(k) - c p(k - 1). */
const RECURRENCES: Readonly<Record<Family, { range: Range; step(k: number): [number, number, number] }>> = {
  monomial: { range: [-1, 1], step: () => [1, 0, 0] },
  chebyshev: { range: [-1, 1], step: (k) => (k === 0 ? [1, 0, 0] : [2, 0, 1]) },
  hermite: { range: [-3, 3], step: (k) => [1 / Math.sqrt(k + 1), 0, Math.sqrt(k / (k + 1))] },
  laguerre: { range: [0, 2], step: (k) => [-1 / (k + 1), (2 * k + 1) / (k + 1), k / (k + 1)] },
};

export interface BasisChoice {
  readonly basis?: Family;
  readonly degree?: number;
  readonly crossTerms?: boolean;
}

/** Each term's degree in each variable. The constant is first. */
export function termsOf(variables: number, { degree, crossTerms = true }: BasisChoice): number[][] {
  const total = degree ?? USUAL_DEGREES[variables - 1] ?? 1;
  let terms: number[][] = [[]];
  for (let variable = 0; variable < variables; variable++) {
    terms = terms.flatMap((term) => {
      const used = term.reduce((sum, power) => sum + power, 0);
      const most =
        variable === 0 && degree === undefined
          ? USUAL_DEGREES[0]
          : used > 0 && !crossTerms
            ? 0
            : Math.max(total - used, 0);
      return Array.from({ length: most + 1 }, (_, power) => [...term, power]);
    });
    if (terms.length > MOST_TERMS)
      refuse(
        "degree",
        total,
        `with ${variables} variables that makes over ${MOST_TERMS} terms: lower it, or use crossTerms=false`,
      );
  }
  return terms;
}

export class Basis {
  /** Each term's factors, as rows of polynomials. */
  private readonly factors: readonly (readonly Row[])[];
  private readonly polynomials: readonly (readonly Row[])[];
  private readonly scaled: Row;
  private readonly product: Row;

  constructor(
    private readonly memory: PathMemory,
    readonly terms: readonly (readonly number[])[],
    private readonly family: Family = "chebyshev",
  ) {
    this.polynomials = terms[0].map((_, variable) => memory.rows(1 + Math.max(...terms.map((term) => term[variable]))));
    this.factors = terms.map((term) =>
      term.flatMap((power, variable) => (power > 0 ? [this.polynomials[variable][power]] : [])),
    );
    [this.scaled, this.product] = memory.rows(2);
  }

  /** Evaluates the polynomials, for `write` and `combine`. */
  evaluate(variables: readonly Row[], ranges: readonly Range[]): void {
    const { kernel } = this.memory;
    const { range, step } = RECURRENCES[this.family];
    this.polynomials.forEach((rows, variable) => {
      const [least, most] = ranges[variable];
      const scale = most > least ? (range[1] - range[0]) / (most - least) : 0;
      kernel.clamp(this.scaled, scale, variables[variable], range[0] - scale * least, range[0], range[1]);
      // Longstaff and Schwartz weight Laguerre's polynomials by exp(-x / 2), and add a constant.
      const first = this.family === "laguerre" ? 1 : 0;
      if (first === 0) kernel.fill(rows[0], 1);
      else {
        kernel.affine(rows[1], -0.5, this.scaled, 0);
        kernel.exponential(rows[1], rows[1]);
      }
      for (let k = first; k < rows.length - 1; k++) {
        const [a, b, c] = step(k - first);
        kernel.recur(rows[k + 1], a, this.scaled, b, rows[k], c, rows[Math.max(k - 1, first)]);
      }
    });
  }

  /** One row for each term. */
  write(out: readonly Row[]): void {
    this.memory.kernel.fill(out[0], 1);
    for (let term = 1; term < this.terms.length; term++) this.memory.copy(out[term], this.rowOf(term));
  }

  combine(out: Row, coefficients: readonly number[]): void {
    const { kernel } = this.memory;
    kernel.fill(out, coefficients[0]);
    for (let term = 1; term < coefficients.length; term++) {
      const next = this.factors[term + 1];
      // Two terms in one pass, where the second needs no product.
      if (next?.length === 1)
        kernel.blend(out, 1, out, coefficients[term], this.rowOf(term), coefficients[++term], next[0]);
      else kernel.combine(out, 1, out, coefficients[term], this.rowOf(term), 0);
    }
  }

  private rowOf(term: number): Row {
    const factors = this.factors[term];
    for (let i = 1; i < factors.length; i++)
      this.memory.kernel.multiply(this.product, i === 1 ? factors[0] : this.product, factors[i]);
    return factors.length === 1 ? factors[0] : this.product;
  }
}
