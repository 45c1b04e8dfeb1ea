// A worker's script is this, after the `wasm_bindgen` of its program. Its first message is that program,
// compiled, and every later one names a function and its arguments. A panic is left uncaught, so that
// the page hears of it and replaces the worker.

/** @param {MessageEvent<WebAssembly.Module | unknown[]>} event */
self.onmessage = ({ data }) => {
  if (Array.isArray(data)) {
    const [name, ...parameters] = /** @type {[keyof typeof wasm_bindgen, ...unknown[]]} */ (data);
    self.postMessage(Reflect.apply(wasm_bindgen[name], undefined, parameters));
  } else {
    wasm_bindgen.initSync({ module: data });
  }
};

// The page may hear of a panic only after later answers, and would take the next for the one that failed.
self.addEventListener("error", () => (self.onmessage = null));

// Held for life. Without locks, as over plain HTTP, the page notices a death by its time limit.
const lock = `actuarium-worker-${Math.random()}`;
navigator.locks?.request(lock, () => new Promise(() => self.postMessage({ lock }))).catch(() => undefined);
