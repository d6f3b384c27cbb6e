import { writeFileSync } from "node:fs";
import { referenceMarkdown } from "./reference";

writeFileSync("docs/functions.md", referenceMarkdown());
