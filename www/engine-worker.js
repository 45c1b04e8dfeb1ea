// A worker's first message is the compiled engine, and every later one is a request. A panic is
// left uncaught, so that the page hears of it and replaces the worker.

importScripts("worker.js");

/** @param {MessageEvent<string | WebAssembly.Module>} event */
self.onmessage = ({ data }) => {
  if (typeof data === "string") {
    self.postMessage(wasm_bindgen.respond(data));
  } else {
    wasm_bindgen.initSync({ module: data });
  }
};
