interface Runtime {
  readonly process?: {
    readonly env?: Readonly<Record<string, string | undefined>>;
    getBuiltinModule?(name: string): unknown;
  };
}

/** The globals of whichever runtime this is. Nothing here is needed; it is used if present. */
export const runtime: Runtime = globalThis;
