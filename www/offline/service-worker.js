// Keeps one whole build of the site for use without a network.
//
// A build's files are in a folder named after their contents, so a page can only ever ask for its own.
// `scripts/package.js` supplies `BUILD` and `FILES`.

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const HOME = worker.registration.scope;
const PAGE = `${HOME}index.html`;
/** Several copies of the site may share an origin, and so its caches. */
const PREFIX = `actuarium ${HOME} `;
const CACHE = PREFIX + BUILD;

/** It fails unless every file is of this build, as while the site is being replaced. */
async function install() {
  const page = await (await fetch(PAGE, { cache: "no-cache" })).text();
  if (!page.includes(BUILD)) throw new Error("The page is of another build.");
  const cache = await caches.open(CACHE);
  await cache.addAll(Object.entries(FILES).map(([file, integrity]) => new Request(HOME + file, { integrity })));
  await cache.put(PAGE, new Response(page, { headers: { "Content-Type": "text/html; charset=utf-8" } }));
}

/**
 * A tab that still runs an older build finds its files in the older cache.
 * @param {Request} request
 * @returns {Promise<Response>}
 */
async function answer(request) {
  const [address] = request.url.split(/[?#]/);
  const isPage = address === HOME || address === PAGE;
  const kept = (await caches.match(isPage ? PAGE : request, { cacheName: CACHE })) ?? (isPage ? undefined : await caches.match(request));
  return kept ?? fetch(request);
}

/** Other builds go once the only open tab runs this one. */
async function tidy() {
  const tabs = await worker.clients.matchAll({ type: "window", includeUncontrolled: true });
  const { installing, waiting } = worker.registration;
  if (installing || waiting || tabs.filter((tab) => tab.url.startsWith(HOME)).length > 1) return;
  const others = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(others.map((name) => caches.delete(name)));
}

/**
 * Tells a page which build is kept. The browser may have cleared the cache, which is then filled again.
 * @param {ExtendableMessageEvent} event
 */
async function report({ data, source }) {
  if (!(await caches.match(PAGE, { cacheName: CACHE }))) await install();
  if (data.build === BUILD) await tidy();
  source?.postMessage(BUILD);
}

worker.addEventListener("install", (event) => event.waitUntil(install()));
// The first visit's tab is taken over, so that what it loads later needs no network either.
worker.addEventListener("activate", (event) => event.waitUntil(worker.clients.claim()));
worker.addEventListener("message", (event) => event.waitUntil(event.data.takeOver ? worker.skipWaiting() : report(event)));
worker.addEventListener("fetch", (event) => {
  if (event.request.method === "GET" && event.request.url.startsWith(HOME)) event.respondWith(answer(event.request));
});
