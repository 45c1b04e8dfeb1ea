// `app.js` is generated from `src/bin/app/`.

export default function start(options: { module_or_path: WebAssembly.Module }): Promise<unknown>;
