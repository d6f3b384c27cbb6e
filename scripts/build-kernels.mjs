// Compiles each src/kernels/NAME/index.ts twice, with SIMD and without, into src/kernels/generated/NAME.ts.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";

const kernels = fileURLToPath(new URL("../src/kernels", import.meta.url));
const generated = path.join(kernels, "generated");
const folders = fs
  .readdirSync(kernels, { withFileTypes: true })
  .filter((f) => f.isDirectory() && f.name !== "generated")
  .map((f) => f.name);
const names = folders.filter((name) => fs.existsSync(path.join(kernels, name, "index.ts")));
const sharedFolders = folders.filter((name) => !names.includes(name));

function fingerprint(name) {
  const hash = createHash("sha1").update(fs.readFileSync(fileURLToPath(import.meta.url)));
  for (const folder of [name, ...sharedFolders]) {
    for (const file of fs.readdirSync(path.join(kernels, folder)))
      hash.update(fs.readFileSync(path.join(kernels, folder, file)));
  }
  return hash.digest("hex");
}

/** Sources stay plain TypeScript syntax, so that eslint reads them: decorators are written as comments. */
function readSource(build, file, baseDir) {
  const source = path.resolve(baseDir, file).replace(/lanes([\\/])simd\.ts$/, `lanes$1${build}.ts`);
  return fs.existsSync(source) ? fs.readFileSync(source, "utf8").replaceAll("// @inline", "@inline") : null;
}

async function compile(name, build) {
  const { default: asc } = await import("assemblyscript/asc");
  const features = build === "simd" ? ["--enable", "simd"] : [];
  // Older hosts lack the bulk memory instructions as well as SIMD.
  const flags = ["-O3", "--noAssert", "--runtime", "stub", "--use", "abort=", "--disable", "bulk-memory", ...features];
  let binary;
  const { error, stderr } = await asc.main(
    [`${name}/index.ts`, "--baseDir", kernels, "--outFile", "kernel.wasm", ...flags],
    {
      readFile: (file, baseDir) => readSource(build, file, baseDir),
      writeFile: (_, bytes) => void (binary = bytes),
    },
  );
  if (error) {
    console.error(stderr.toString());
    process.exit(1);
  }
  return Buffer.from(binary).toString("base64");
}

fs.mkdirSync(generated, { recursive: true });
for (const name of names) {
  const target = path.join(generated, `${name}.ts`);
  const header = `// Generated from src/kernels/${name} (${fingerprint(name)})\n`;
  if (fs.existsSync(target) && fs.readFileSync(target, "utf8").startsWith(header)) continue;
  const binaries = { simd: await compile(name, "simd"), scalar: await compile(name, "scalar") };
  fs.writeFileSync(target, `${header}export default ${JSON.stringify(binaries)};\n`);
}
