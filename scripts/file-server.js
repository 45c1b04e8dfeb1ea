// A plain file server for this machine alone. Usage: node scripts/file-server.js FOLDER PORT

import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join, normalize } from "node:path";
import { fileURLToPath } from "node:url";

/** @type {Record<string, string>} */
const TYPES = {
  ".css": "text/css",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
  ".webmanifest": "application/manifest+json",
};

/**
 * @param {string} folder
 * @param {string} prefix The path that the folder appears under, with a slash at each end.
 * @param {string} address
 * @returns {Promise<{ type: string, body: Buffer }>}
 */
async function find(folder, prefix, address) {
  // Normalising a path from the root leaves no ".." in it.
  const path = normalize(decodeURIComponent(new URL(address, "http://localhost").pathname));
  if (!path.startsWith(prefix)) throw new Error("outside the site");
  const file = join(folder, path.slice(prefix.length) || "index.html");
  return { type: TYPES[extname(file)] ?? "application/octet-stream", body: await readFile(file) };
}

/**
 * @param {string} folder
 * @param {{ port?: number, prefix?: string }} options Port 0 is any free one.
 * @returns {Promise<{ url: string, server: import("node:http").Server }>}
 */
export function serve(folder, { port = 0, prefix = "/" } = {}) {
  const server = createServer((request, response) => {
    find(folder, prefix, request.url ?? "/").then(
      ({ type, body }) => response.writeHead(200, { "Content-Type": type }).end(body),
      () => response.writeHead(404).end("Not found"),
    );
  });
  return new Promise((resolve, reject) => {
    server.on("error", reject);
    server.listen(port, "127.0.0.1", () => {
      resolve({ url: `http://localhost:${server.address().port}${prefix}`, server });
    });
  });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [folder, port] = process.argv.slice(2);
  try {
    const { url } = await serve(folder, { port: Number(port) });
    console.log(`Actuarium is at ${url}`);
  } catch (error) {
    console.error(`error: ${error.message}. Try another port: scripts/serve 8081`);
    process.exitCode = 1;
  }
}
