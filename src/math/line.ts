/** A value that is `slope` x spot + `cash`. */
export interface Line {
  readonly slope: number;
  readonly cash: number;
}

export function lineAt({ slope, cash }: Line, spot: number): number {
  return slope * spot + cash;
}
