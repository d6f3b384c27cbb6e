// Excel's side of a call: its arguments become a job, and the job's outcome becomes a cell's value or error.
import type { Cell, Table } from "../../src/text/values";
import type { WorkbookDefaults } from "../catalogue/spec";
import type { Value } from "../cells/table";
import type { Pool } from "../pool/pool";

type ExcelCell = Cell | CustomFunctions.Error;
/** Every parameter is declared as a matrix. An omitted one is null. */
type ExcelArgument = ExcelCell | ExcelCell[][] | undefined;

/** An error becomes its text, as in Sheets and in files, so that one #N/A need not spoil a whole table of quotes. */
function toCell(cell: ExcelCell | undefined): Cell {
  return typeof cell === "object" && cell !== null ? (cell.code ?? "#VALUE!") : (cell ?? null);
}

function toValue(argument: ExcelArgument): Value {
  return Array.isArray(argument) ? argument.map((row) => row.map(toCell)) : toCell(argument);
}

export function registerFunctions(
  names: readonly string[],
  pool: Pool,
  currentDefaults: () => Promise<WorkbookDefaults>,
): void {
  for (const name of names) {
    CustomFunctions.associate(name, async (...given: unknown[]): Promise<Table> => {
      const invocation = given.pop() as CustomFunctions.CancelableInvocation;
      const controller = new AbortController();
      invocation.onCanceled = () => controller.abort();
      const job = { name, args: (given as ExcelArgument[]).map(toValue), defaults: await currentDefaults() };
      const outcome = await pool.run(job, { signal: controller.signal });
      // A plain Error would lose its text on the way to the cell.
      if ("error" in outcome) throw new CustomFunctions.Error(CustomFunctions.ErrorCode.invalidValue, outcome.message);
      const { value } = outcome;
      return typeof value === "object" && value !== null ? value : [[value]];
    });
  }
}
