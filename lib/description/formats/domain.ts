/** Joiners and these dots stand inside words of Persian, Catalan, Hebrew and Japanese. */
const LABEL =
  /^[\p{L}\p{Nd}](?:(?:[\p{L}\p{M}\p{Nd}\u00b7\u05f3\u05f4\u30fb-]|\u200c|\u200d)*[\p{L}\p{M}\p{Nd}])?$/u;

const LONGEST_DOMAIN = 253;
const LONGEST_LABEL = 63;

/** Whether it is a domain name with a dot, in any script, and needs no repair to be one. */
export function isDomain(name: string): boolean {
  // Encoding a name takes quadratic time.
  if (name.length > LONGEST_DOMAIN * 2 || hasInvisible(name)) return false;
  const labels = name.split('.');
  if (labels.length < 2 || !labels.every((label) => LABEL.test(label))) return false;
  if (imitatesAscii(name)) return false;
  const encoded = asAscii(name);
  return (
    encoded !== undefined &&
    encoded.length <= LONGEST_DOMAIN &&
    encoded.split('.').every((label) => label.length <= LONGEST_LABEL) &&
    !/\.\d+$/.test(encoded)
  );
}

/** Whether it has a full-width letter or the like, which was typed in place of ASCII. */
export function imitatesAscii(text: string): boolean {
  return Array.from(text).some((one) => one > '~' && /^[ -~]+$/.test(one.normalize('NFKC')));
}

function asAscii(name: string): string | undefined {
  try {
    return new URL(`http://${name}`).hostname;
  } catch {
    return undefined;
  }
}

/** Not a constant, which a bundler would keep even where no field reads a domain. */
function hasInvisible(name: string): boolean {
  return /(?![\u200c\u200d])\p{Default_Ignorable_Code_Point}/u.test(name);
}
