const texts = new WeakMap<File, () => string>();

/**
 * A browser can label a part as JSON only by sending it as a file, and a File cannot be read
 * synchronously. So the parser leaves a way to its text here, for `embeddedJson`.
 */
export function rememberText(file: File, read: () => string): void {
  texts.set(file, read);
}

export function textOfUpload(value: unknown): string | undefined {
  return value instanceof File ? texts.get(value)?.() : undefined;
}
