// How a product plugs into a grid. The stepper diffuses layers of values between dates; the product says what happens
// on them. Values are always discounted to today, so that the stepper never discounts.

/** A level where the payoff bends or jumps, and around which nodes should gather. */
export interface Focus {
  readonly level: number;
  /** The shortest stretch of time, in years, over which what happens there is smoothed before it matters. */
  readonly years: number;
  /** Its share of the nodes, against 1 for the main focus. */
  readonly weight: number;
}

/** The nodes as one date's event sees them. */
export interface Space {
  /** On an ex-date, these are the spots after the drop. */
  readonly spots: Float64Array;
  /**
   * Each node's share of the region under `level`: 1 or 0, but for the four nodes around it. Blending two smooth
   * functions by these shares places a jump or a kink between nodes without spoiling the order of convergence.
   */
  shareBelow(level: number): Float64Array;
}

/** The layers that the stepper must carry from an event to the one before it. */
export interface LiveLayers {
  readonly first: number;
  readonly count: number;
}

export interface GridProblem {
  /** The events' times in years: ascending, all after today. */
  readonly times: readonly number[];
  /** The first is the main one, which lies midway between two nodes. */
  readonly focuses: readonly Focus[];
  /** Levels past which the trade ends at the next event, so that the grid need reach only a little further. */
  readonly endsBelow?: number;
  readonly endsAbove?: number;
  readonly layerCount: number;
  /** Turns the values just after event `index` into those just before it, in place. Layers start at zero. */
  apply(index: number, space: Space, layers: readonly Float64Array[]): LiveLayers;
  /** Today's value at each node. */
  result(spots: Float64Array, layers: readonly Float64Array[]): Float64Array;
}
