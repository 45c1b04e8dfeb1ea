// Runs the address's model on its defaults while the page's own code is still loading. If the page then
// asks for just that, the reply is ready. If not, the browser has at least compiled the code for it.

import { recordedDescription } from "./assets.js";

const PARTS = ["*first"];
/** No default scenario is longer, so a longer request need not be read. */
const LONGEST = 50_000;

/**
 * @param {{ model: string, inputs: unknown }} scenario
 * @param {unknown} parts
 * @returns {string}
 */
const keyOf = ({ model, inputs }, parts) => JSON.stringify([model, inputs, parts]);

export class HeadStart {
  /** @type {string | undefined} Of the run, from when the defaults are known until the page's first run. */
  #key;
  #reply;

  /**
   * @param {string} model
   * @param {(request: string) => Promise<string | undefined>} send
   */
  constructor(model, send) {
    this.#reply = send(JSON.stringify({ run: { scenario: JSON.stringify({ model }), options: { parts: PARTS }, foretaste: true } }));
    recordedDescription(model).then((text) => (this.#key = text && keyOf(JSON.parse(text).ok.presets[0].scenario, PARTS)));
  }

  /**
   * @param {string} request
   * @returns {Promise<string | undefined> | undefined} Nothing for another request, and no reply if the run failed.
   */
  replyTo(request) {
    const key = this.#key;
    if (!key || !request.startsWith('{"run"')) return undefined;
    this.#key = undefined;
    const run = request.length < LONGEST ? JSON.parse(request).run : undefined;
    if (!run?.foretaste || keyOf(JSON.parse(run.scenario), run.options.parts) !== key) return undefined;
    return this.#reply.then((reply) => (reply?.startsWith('{"ok"') ? reply : undefined));
  }
}
