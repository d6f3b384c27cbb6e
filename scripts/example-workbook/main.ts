import { EXAMPLE_WORKBOOK, makeExampleWorkbook } from "./xlsx";

void makeExampleWorkbook().then(async (file) => {
  await file.xlsx.writeFile(EXAMPLE_WORKBOOK);
  console.log(`Wrote ${EXAMPLE_WORKBOOK}`);
});
