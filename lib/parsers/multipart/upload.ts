const texts = new WeakMap<File, () => string>();

/**
 * A browser can label a part as JSON only by sending it as a file, and a File cannot be read
 * synchronously. So the parser leaves a way to its text here, for `embeddedJson`.
 */
export function rememberText(file: File, read: () => string): void {
  texts.set(file, read);
}

/** Node loads its File class on first use, so only an object that may be one is asked. */
export function isFile(value: unknown): value is File {
  return typeof value === 'object' && value !== null && value instanceof File;
}

export function textOfUpload(value: unknown): string | undefined {
  return isFile(value) ? texts.get(value)?.() : undefined;
}
