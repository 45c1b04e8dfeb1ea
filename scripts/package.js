// Makes the site, its zip and the single file from the compiled programs.
// Usage: node scripts/package.js PROGRAMS FOLDER. ACTUARIUM_URL is the address that shared links get.

import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { runInThisContext } from "node:vm";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { zipSync } from "fflate";

/** @typedef {Record<string, Buffer>} Files By their paths. */

const ENGINES = readdirSync("src/bin/engines").filter((file) => file.endsWith(".rs"));
const WORKERS = [...ENGINES.map((file) => `engine-${basename(file, ".rs")}`), "spreadsheets"];
const ICONS = ["icon.svg", "icon.png"];
const POLICY = "default-src 'none'; base-uri 'none'; form-action 'none'";

/**
 * @param {Buffer | string} contents
 * @param {"base64" | "hex"} [encoding]
 * @returns {string}
 */
const hash = (contents, encoding = "base64") => createHash("sha256").update(contents).digest(encoding);

/**
 * @param {string} entry
 * @param {import("esbuild").BuildOptions} [more]
 * @returns {Promise<Buffer>}
 */
async function bundle(entry, more) {
  const options = { entryPoints: [entry], bundle: true, format: "esm", minifyWhitespace: true, write: false, ...more };
  // wasm-bindgen may list an imported module twice, which does no harm.
  const { outputFiles } = await build({ ...options, logOverride: { "duplicate-object-key": "silent" } });
  return Buffer.from(outputFiles[0].contents);
}

/**
 * @param {string} programs
 * @param {string} name
 * @returns {{ ask: (request: object) => string, typeset?: (markdown: string) => string }} It answers as that engine's worker would.
 */
function startEngine(programs, name) {
  const engine = runInThisContext(`(() => { ${readFileSync(join(programs, `engine-${name}.js`))}; return wasm_bindgen; })()`);
  engine.initSync({ module: readFileSync(join(programs, `engine-${name}.wasm`)) });
  return { ask: (request) => engine.respond(JSON.stringify(request)), typeset: engine.typeset };
}

/**
 * The page must know which engine to download before it can ask one, so one is asked here.
 * @param {string} programs
 * @returns {Record<string, string>} By the model's id.
 */
function enginesOfModels(programs) {
  const listings = JSON.parse(startEngine(programs, "directory").ask({ catalogue: {} })).ok;
  return Object.fromEntries(listings.map((listing) => [listing.info.id, listing.engine]));
}

/**
 * With these the page need not wait for a cold engine to describe a model.
 * @param {string} programs
 * @param {Record<string, string>} engines By the model's id.
 * @returns {Files}
 */
function descriptions(programs, engines) {
  const started = { directory: startEngine(programs, "directory") };
  const describe = ([model, engine]) => {
    started[engine] ??= startEngine(programs, engine);
    const reply = JSON.parse(started[engine].ask({ describe: { model } }));
    if (!reply.ok) throw new Error(`${model} is not described: ${reply.error.message}`);
    reply.ok.about = started.directory.typeset(reply.ok.about);
    return [`models/${model}.json`, Buffer.from(JSON.stringify(reply))];
  };
  return Object.fromEntries(Object.entries(engines).map(describe));
}

/**
 * @param {string} programs The folder that wasm-bindgen wrote to.
 * @returns {Promise<Files>}
 */
async function codeFrom(programs) {
  // The generated script and those in www/ import each other as if they stood in one folder.
  const locate = ({ path }) => ({ path: resolve(path === "./app.js" ? programs : "www", path) });
  const oneFolder = { name: "one-folder", setup: (bundler) => bundler.onResolve({ filter: /^\.\/[\w-]+\.js$/ }, locate) };
  const engines = enginesOfModels(programs);
  const define = { ENGINES: JSON.stringify(engines) };
  const code = { "main.js": await bundle("www/main.js", { plugins: [oneFolder], define }), "style.css": await bundle("styles/index.css") };
  for (const name of ["app", ...WORKERS]) code[`${name}.wasm`] = readFileSync(join(programs, `${name}.wasm`));
  for (const name of WORKERS) {
    code[`${name}.js`] = Buffer.concat([join(programs, `${name}.js`), "www/engine-worker.js"].map((file) => readFileSync(file)));
  }
  return { ...code, ...descriptions(programs, engines) };
}

/** @returns {string} Ready for an HTML attribute. */
function publicAddress() {
  const address = process.env.ACTUARIUM_URL ?? "";
  if (address && !/^https?:\/\/[^\s#"<>]+$/.test(address)) throw new Error(`ACTUARIUM_URL is not a web address: ${address}`);
  return address.replaceAll("&", "&amp;");
}

/**
 * @param {{ build: string, policy: string, head: string[], files?: string[] }} parts
 * @returns {Buffer}
 */
function page({ build, policy, head, files = [] }) {
  const values = { build, policy: `${POLICY}; ${policy}`, address: publicAddress(), head: head.join("\n    "), files: files.join("\n") };
  return Buffer.from(readFileSync("index.html", "utf8").replace(/{{(\w+)}}/g, (_, name) => values[name]));
}

/**
 * @param {Files} code
 * @param {string} build
 * @returns {Files}
 */
function site(code, build) {
  const files = Object.fromEntries(Object.entries(code).map(([name, contents]) => [`${build}/${name}`, contents]));
  for (const name of ICONS) files[`${build}/${name}`] = readFileSync(`www/${name}`);
  // The manifest's address identifies the installed app, so it stays outside the build's folder.
  const manifest = readFileSync("www/manifest.webmanifest", "utf8").replaceAll('"icon.', `"${build}/icon.`);
  const hashes = Object.fromEntries(Object.entries(files).map(([name, contents]) => [name, `sha256-${hash(contents)}`]));
  const constants = `const BUILD = "${build}";\nconst FILES = ${JSON.stringify(hashes, null, 2)};\n\n`;
  const policy =
    "script-src 'self' 'wasm-unsafe-eval'; worker-src 'self'; connect-src 'self'; style-src 'self'; img-src 'self' blob:; manifest-src 'self'";
  const head = [
    `<link rel="icon" href="${build}/icon.svg" />`,
    `<link rel="apple-touch-icon" href="${build}/icon.png" />`,
    '<link rel="manifest" href="manifest.webmanifest" />',
    `<link rel="stylesheet" href="${build}/style.css" />`,
    `<script type="module" src="${build}/main.js"></script>`,
  ];
  return {
    ...files,
    "index.html": page({ build, policy, head }),
    "manifest.webmanifest": Buffer.from(manifest),
    "service-worker.js": Buffer.from(constants + readFileSync("www/offline/service-worker.js", "utf8")),
  };
}

/**
 * @param {Files} code
 * @param {string} build
 * @returns {Buffer}
 */
function singleFile({ "main.js": script, "style.css": style, ...programs }, build) {
  const embed = ([name, contents]) => {
    const [file, bytes] = name.endsWith(".js") ? [name, contents] : [`${name}.gz`, gzipSync(contents)];
    return `<script type="text/plain" data-file="${file}">${bytes.toString("base64")}</script>`;
  };
  const policy = `script-src 'sha256-${hash(script)}' 'wasm-unsafe-eval'; worker-src blob:; style-src 'sha256-${hash(style)}'; img-src data: blob:`;
  const head = [
    `<link rel="icon" href="data:image/svg+xml;base64,${readFileSync("www/icon.svg", "base64")}" />`,
    `<style>${style}</style>`,
    `<script type="module">${script}</script>`,
  ];
  return page({ build, policy, head, files: Object.entries(programs).map(embed) });
}

const [programs, folder] = process.argv.slice(2);
const code = await codeFrom(programs);
// Whatever changes a file of the site must change the build's name.
const draft = Object.values(site(code, ""));
const name = `build-${hash(Buffer.concat(draft), "hex").slice(0, 10)}`;
const files = site(code, name);
const written = { ...files, "actuarium.html": singleFile(code, name), "actuarium-site.zip": zipSync(files) };
rmSync(folder, { recursive: true, force: true });
for (const [path, contents] of Object.entries(written)) {
  mkdirSync(dirname(join(folder, path)), { recursive: true });
  writeFileSync(join(folder, path), contents);
}
