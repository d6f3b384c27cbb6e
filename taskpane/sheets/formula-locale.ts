// Apps Script reads and writes formulas as the spreadsheet's locale has them. Where that has a decimal comma,
// =F(1.5, {1,2;3,4}) is =F(1,5; {1\2;3\4}).

/** Text, a quoted sheet name, a name or reference (which may hold dots), or any one character. */
const TOKEN = /"(?:[^"]|"")*"|'(?:[^']|'')*'|[A-Za-z_][\w.]*|[^]/g;

/** `swap` gets each character outside text and names, and whether it stands directly inside braces. */
function translate(formula: string, swap: (token: string, inArray: boolean) => string): string {
  const open: string[] = [];
  return formula.replace(TOKEN, (token) => {
    if (token === "(" || token === "{") open.push(token);
    if (token === ")" || token === "}") open.pop();
    return swap(token, open[open.length - 1] === "{");
  });
}

export function toCommaLocale(formula: string): string {
  return translate(formula, (token, inArray) => (token === "." ? "," : token !== "," ? token : inArray ? "\\" : ";"));
}

export function fromCommaLocale(formula: string): string {
  return translate(formula, (token, inArray) => (token === "," ? "." : token === (inArray ? "\\" : ";") ? "," : token));
}

/** `locale` is as Sheets names it, such as "de_DE". */
export function hasDecimalComma(locale: string): boolean {
  return (1.5).toLocaleString(locale.replace(/_/g, "-")).includes(",");
}
