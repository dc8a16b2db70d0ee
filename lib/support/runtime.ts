interface Runtime {
  readonly process?: { readonly env?: Readonly<Record<string, string | undefined>> } | undefined;
  readonly Buffer?:
    | {
        isBuffer(value: unknown): boolean;
        byteLength(text: string): number;
        from(
          memory: ArrayBuffer,
          offset: number,
          length: number,
        ): { toString(as: 'latin1'): string };
      }
    | undefined;
}

const globals: Runtime = globalThis;

/** The globals of whichever runtime this is. Nothing here is needed; it is used if present. */
export const runtime: Runtime = { process: globals.process, Buffer: globals.Buffer };

export function byteLength(body: string | Uint8Array): number {
  if (typeof body !== 'string') return body.length;
  return runtime.Buffer?.byteLength(body) ?? new TextEncoder().encode(body).length;
}

interface ZlibResult {
  readonly buffer: Uint8Array;
  readonly engine: { readonly bytesWritten: number };
}

type ZlibCall = (
  bytes: Uint8Array,
  options: { maxOutputLength: number; info: true },
  done: (error: (Error & { code?: string }) | null, result: ZlibResult) => void,
) => void;

export type Zlib = Readonly<
  Record<'gunzip' | 'inflate' | 'inflateRaw' | 'brotliDecompress', ZlibCall>
>;

interface BuiltInModules {
  readonly buffer: { readonly isAscii?: (bytes: Uint8Array) => boolean };
  readonly process: { nextTick(callback: () => void): void };
  readonly zlib: Zlib;
}

/** One of Node's own modules, or undefined in a runtime without it. */
export function builtInModule<Name extends keyof BuiltInModules>(
  name: Name,
): BuiltInModules[Name] | undefined {
  try {
    // Edge runtimes have a stand-in for this function that throws, and bundlers warn at its name.
    const load: unknown = Reflect.get(runtime.process ?? {}, 'getBuiltinModule');
    // Sound: these are Node's own modules.
    return typeof load === 'function'
      ? (Reflect.apply(load, runtime.process, [name]) as BuiltInModules[Name])
      : undefined;
  } catch {
    return undefined;
  }
}

/** Calls back once the ticks that Node's streams have asked for so far have run; elsewhere at once. */
export function afterTicks(callback: () => void): void {
  const process = builtInModule('process');
  if (process === undefined) callback();
  // The first tick comes after the microtasks, which may ask for more.
  else process.nextTick(process.nextTick.bind(process, callback));
}
