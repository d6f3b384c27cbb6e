export interface BenchRow {
  readonly work: string;
  readonly ms: number;
  /** What it is compared with: undefined where that is QuantLib and QuantLib is missing. */
  readonly peerMs?: number;
  /** The least `peerMs / ms` that we hold ourselves to. */
  readonly bar?: number;
  /** Errors, sizes, or nanoseconds a step. */
  readonly note?: string;
}

export interface Suite {
  readonly name: string;
  run(): BenchRow[] | Promise<BenchRow[]>;
}
