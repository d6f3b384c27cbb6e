// The statuses by which a reader of a report's table tells its totals and its failed trades.
export const TOTAL_STATUS = "total";
export const FAILED_STATUS = "error";
