// What a worker has beyond the page's globals. `worker.js` is generated from `src/bin/worker.rs`.

declare function importScripts(...addresses: string[]): void;

declare const wasm_bindgen: {
  initSync(options: { module: WebAssembly.Module }): void;
  respond(request: string): string;
};
