/** The name of the folder that has this build's files. */
declare const BUILD: string;
/** Each file's address, and the hash of its contents. */
declare const FILES: Record<string, string>;
