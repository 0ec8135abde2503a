// Makes the site in build/web from the compiled core, the page's sources, the sample pieces and the
// tutorial. scripts/web runs it.
import { copyFile, mkdir, readdir, readFile, writeFile } from "node:fs/promises";
import { basename } from "node:path";

import { build, type Plugin } from "esbuild";
import { Marked } from "marked";

const SITE = "build/web";
const CORE = "build/wasm/tidalc.wasm";

/** The linker cannot tell a missing function from one that the page provides. */
async function checkImports(): Promise<void> {
  const provided = /^(page_|invoke_|_?emscripten_|__|[gs]etTempRet0$)/;
  const missing = WebAssembly.Module.imports(await WebAssembly.compile(await readFile(CORE)))
    .filter(({ module, name }) => module === "env" && !provided.test(name))
    .map(({ name }) => name);
  if (missing.length > 0) throw new Error(`the core lacks ${missing.join(", ")}`);
}

async function pieces(): Promise<Record<string, string>> {
  const found: Record<string, string> = {};
  for (const file of (await readdir("samples")).sort()) {
    if (!file.endsWith(".tidalc")) continue;
    found[basename(file, ".tidalc")] = await readFile(`samples/${file}`, "utf8");
  }
  return found;
}

/** The site has none of the manual's other pages, so links to them become plain text. */
async function tutorial(): Promise<string> {
  const markdown = new Marked({
    renderer: {
      link({ tokens }) {
        return this.parser.parseInline(tokens);
      },
      image: () => "",
    },
  });
  const text = await readFile("docs/tutorial.md", "utf8");
  return markdown.parse(text.replace(/<!-- terminal only -->[^]*?<!-- end -->/g, ""));
}

const generated: Plugin = {
  name: "generated",
  setup(bundler) {
    bundler.onResolve({ filter: /^generated:pieces$/ }, ({ path }) => ({
      path,
      namespace: "made",
    }));
    bundler.onLoad({ filter: /./, namespace: "made" }, async () => ({
      contents: JSON.stringify(await pieces()),
      loader: "json",
    }));
  },
};

await checkImports();
await mkdir(SITE, { recursive: true });
await build({
  entryPoints: [
    "web/src/page/page.ts",
    "web/src/page/page.css",
    "web/src/tidalc.ts",
    ...["player", "sound", "service", "renderer"].map((name) => `web/src/threads/${name}.ts`),
  ],
  entryNames: "[name]",
  outdir: SITE,
  bundle: true,
  minify: true,
  format: "esm",
  target: ["chrome111", "firefox115", "safari16.4"],
  external: ["node:*"],
  plugins: [generated],
});
const page = await readFile("web/src/page/index.html", "utf8");
const lessons = await tutorial();
await writeFile(
  `${SITE}/index.html`,
  page.replace("<!-- tutorial -->", () => lessons),
);
await writeFile(`${SITE}/package.json`, '{ "type": "module" }\n'); // so that Node can import tidalc.js
await copyFile(CORE, `${SITE}/tidalc.wasm`);
await copyFile("COPYING", `${SITE}/COPYING.txt`);
