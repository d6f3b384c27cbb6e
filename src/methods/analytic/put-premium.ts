// The premium that exercise earns beyond the boundary, as an integral over time.
import { gaussLegendre } from "../../math/gauss-legendre";
import type { Jet } from "../../math/interpolation";
import { cdfFromDensity, normalDensity } from "../../math/normal";
import { remembered } from "../../math/once";
import type { BlackScholes } from "./black-scholes";
import type { PutBoundary } from "./put-boundary";

const ruleOf = remembered(gaussLegendre);

/** What exercise adds to a put struck at 1, with its derivatives in the log of the spot. */
export function putPremium(
  { vol, rate, dividendYield }: BlackScholes,
  expiry: number,
  boundary: PutBoundary,
  logSpot: number,
): Jet {
  const points = boundary.count + 3;
  const { nodes, weights } = ruleOf(points);
  const [spot, fullDeviation] = [Math.exp(logSpot), vol * Math.sqrt(expiry)];
  const sum = { value: 0, slope: 0, curvature: 0 };
  // Time is the expiry x sin^2 of an angle. Near the boundary the first moments count most, so panels shrink to them.
  const finest = Math.max((logSpot - boundary.logAt(1)) / fullDeviation, 1e-7) / 2;
  for (let to = Math.PI / 2; to > 0;) {
    const from = to > finest ? to / 3 : 0;
    for (let k = 0; k < points; k++) {
      const angle = from + ((to - from) * (1 + nodes[k])) / 2;
      const sine = Math.sin(angle);
      const cosine = Math.sqrt(1 - sine * sine);
      const time = expiry * sine * sine;
      const deviation = fullDeviation * sine;
      const minus = (logSpot - boundary.logAt(cosine) + (rate - dividendYield) * time) / deviation - deviation / 2;
      const plus = minus + deviation;
      const weight = weights[k] * (to - from) * expiry * sine * cosine;
      const cash = weight * rate * Math.exp(-rate * time);
      const stock = weight * dividendYield * spot * Math.exp(-dividendYield * time);
      const cashDensity = normalDensity(minus);
      const stockDensity = normalDensity(plus);
      const stockPart = stock * cdfFromDensity(-plus, stockDensity);
      const cashEdge = (cash * cashDensity) / deviation;
      const stockEdge = (stock * stockDensity) / deviation;
      sum.value += cash * cdfFromDensity(-minus, cashDensity) - stockPart;
      sum.slope += stockEdge - cashEdge - stockPart;
      sum.curvature += (cashEdge * minus - stockEdge * plus) / deviation + 2 * stockEdge - stockPart;
    }
    to = from;
  }
  return sum;
}
