// Starts the page.

import "./api.js";
import start from "./app.js";
import { compile } from "./assets.js";

compile("app")
  .then((module) => start({ module_or_path: module }))
  .catch(() => {
    const message = "Actuarium could not be loaded. Check the connection, and that the browser is up to date.";
    document.getElementById("loading")?.replaceChildren(message);
  });
