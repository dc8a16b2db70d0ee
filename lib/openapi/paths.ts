const CONSTRAINT = /\((?:[^()]|\([^()]*\))*\)/g;
const GROUP = /\{([^{}]*)\}(\??)/;
const OPTIONAL_PARAMETER = /(\/?):(\w+)[?*](?=(\/|$)|)/;

/** The OpenAPI path templates of a rou3 pattern: one for each way to take its optional parts. */
export function templatesOf(pattern: string): string[] {
  let unnamed = 0;
  const named = pattern
    .replace(/\\([^\w])/g, (_, sign: string) => `%${sign.charCodeAt(0).toString(16).toUpperCase()}`)
    .replace(new RegExp(String.raw`(:\w+)${CONSTRAINT.source}`, 'g'), '$1')
    .replace(/\*\*(:\w+)/g, '$1')
    .replace(new RegExp(String.raw`${CONSTRAINT.source}|(?<!:\w+)\*+`, 'g'), () => `:${unnamed++}`);
  const templates = expand(named).map((path) => path.replace(/:(\w+)\+?/g, '{$1}') || '/');
  return [...new Set(templates)];
}

function expand(pattern: string): string[] {
  const group = GROUP.exec(pattern);
  if (group) {
    const choices = group[2] === '?' ? ['$1', ''] : ['$1'];
    return choices.flatMap((choice) => expand(pattern.replace(GROUP, choice)));
  }
  const optional = OPTIONAL_PARAMETER.exec(pattern);
  if (optional === null) return [pattern];
  const wholeSegment = optional[3] !== undefined;
  return ['$1:$2', wholeSegment ? '' : '$1'].flatMap((choice) =>
    expand(pattern.replace(OPTIONAL_PARAMETER, choice)),
  );
}

export function parametersIn(template: string): string[] {
  return Array.from(template.matchAll(/\{(\w+)\}/g), ([, name = '']) => name);
}

export function withoutNames(template: string): string {
  return template.replace(/\{\w+\}/g, '{}');
}
