// Draws any field of a form from what its spec says. Hono's `html` tag escapes every value that is
// put into it. Any template library would do.
import { html } from 'hono/html';
import type { Form } from 'safe-input/engine';
import { textsIn } from './texts.js';

export type Markup = ReturnType<typeof html>;

interface Choice {
  readonly value: string;
  readonly label?: string;
  readonly selected?: boolean;
}

/** A label, its control and its error. `choices` are for options that the spec does not know. */
export function control(
  form: Form,
  name: string,
  choices: readonly Choice[] = form.options(name),
): Markup {
  const { type, value, ...others } = form.input(name);
  const attributes = Object.entries({
    ...others,
    id: name,
    'aria-describedby': `${name}-error`,
  }).map(([key, text]) => html` ${key}="${typeof text === 'string' ? text : ''}"`);
  const options = choices.map(
    ({ value, selected, label = value }) =>
      html`<option value="${value}" ${selected && 'selected'}>${label}</option>`,
  );
  let element = html`<input type="${type}" value="${value}" ${attributes} />`;
  if (options.length > 0) {
    element = html`<select ${attributes}>
      ${options}
    </select>`;
  }
  // HTML drops a line break that follows the start tag.
  else if (!type) element = html`<textarea ${attributes}>${'\n'}${value}</textarea>`;
  return html`<div class="${type === 'checkbox' ? 'box' : 'field'}">
    <label for="${name}">${form.label(name)}</label>
    ${element} ${markers(form, name)} ${errorAt(form, name)}
  </div>`;
}

/** They tell the server what a blank in that input means. */
function markers(form: Form, name: string): Markup[] {
  return form
    .hidden(name)
    .map(({ name, value }) => html`<input type="hidden" name="${name}" value="${value}" />`);
}

/** The rows of a list of objects, and a blank one to add another. A blank row is never stored. */
export function rows(form: Form, name: string, columns: readonly string[]): Markup {
  const cellsOf = (row: string): string[] => columns.map((column) => `${row}[${column}]`);
  const hasBlank = form.rows(name).some((row) => cellsOf(row).every((cell) => !form.values[cell]));
  const cells = form.rows(name, { spare: hasBlank ? 0 : 1 }).flatMap(cellsOf);
  return html`<fieldset class="wide">
    <legend>${form.label(name)}</legend>
    <p class="hint wide">${textsIn(form.language).rows}</p>
    ${cells.map((cell) => control(form, cell))} ${markers(form, name)} ${errorAt(form, name)}
  </fieldset>`;
}

function errorAt({ errors }: Form, name: string): Markup | undefined {
  const error = errors[name];
  if (error === undefined) return undefined;
  return html`<p class="error wide" id="${name}-error">${error}.</p>`;
}
