// The page's side of `offline/service-worker.js`. A new version waits until the user asks for it.

/** @typedef {"ready" | "update" | "failed"} State */

/** The first chart has the connection to itself for this long. */
const DELAY_MS = 2000;

/** @type {ServiceWorkerRegistration | undefined} */
let registration;

/**
 * @param {string} build The page's own.
 * @param {(state: State) => void} listen It hears nothing where there can be no service worker.
 */
export function keepOffline(build, listen) {
  // A frame in course notes should not fill the reader's disk.
  if (!location.protocol.startsWith("http") || window.top !== window || !navigator.serviceWorker) return;
  setTimeout(() => register(build, listen).catch(() => listen("failed")), DELAY_MS);
}

/**
 * @param {string} build
 * @param {(state: State) => void} listen
 */
async function register(build, listen) {
  const workers = navigator.serviceWorker;
  workers.onmessage = ({ data }) => listen(data === build ? "ready" : "update");
  // The newest worker that has all its files answers with its build.
  const ask = () => (registration?.waiting ?? registration?.active)?.postMessage({ build });
  const follow = () => {
    const worker = registration?.installing;
    worker?.addEventListener("statechange", () => (registration?.active || worker.state !== "redundant" ? ask() : listen("failed")));
  };
  registration = (await workers.getRegistration("./").then((found) => (found?.scope === home() ? found : undefined)))
    ?? (await workers.register("service-worker.js", { updateViaCache: "none" }));
  registration?.addEventListener("updatefound", follow);
  follow();
  ask();
  // An installed app may stay open for weeks. Without a network the check fails, and that is no fault.
  const check = () => document.hidden || registration?.update().catch(() => undefined);
  document.addEventListener("visibilitychange", check);
}

/** @returns {string} */
function home() {
  return new URL("./", location.href).href;
}

/** Reloads this tab alone, on the new version. */
export function update() {
  const waiting = registration?.waiting;
  if (!waiting) return location.reload();
  waiting.addEventListener("statechange", () => waiting.state === "activated" && location.reload());
  waiting.postMessage({ takeOver: true });
}
