// No form has `novalidate`. With it, a browser sends a blank for a date that it cannot read.
import { html } from 'hono/html';
import type { Form, Http } from 'safe-input/engine';
import { control, rows, type Markup } from './controls.js';
import type { Team } from './model.js';
import { page } from './pages.js';
import { userFromCookies } from './sessions.js';
import { textsIn } from './texts.js';

const controls = (form: Form, ...names: string[]): Markup[] =>
  names.map((name) => control(form, name));

/** `message` also names the issues that belong to no input. `advice` says what to do next. */
function notice({ message }: Form, advice?: Markup | string): Markup | undefined {
  if (message === undefined) return undefined;
  return html`<div role="alert">
    <p>${message}</p>
    ${advice && html`<p>${advice}</p>`}
  </div>`;
}

export function signUpPage(form: Form<Team[]>): Markup {
  const { language } = form;
  const texts = textsIn(language);
  const teams = form.data.map(({ id, name }) => ({
    value: String(id),
    label: name,
    selected: form.values.team === String(id),
  }));
  const content = html`${notice(form, texts.giveAgain)}
    <form method="post" enctype="multipart/form-data">
      ${controls(form, 'name', 'email', 'password')} ${control(form, 'team', teams)}
      ${controls(form, 'address[city]', 'address[street]', 'born', 'experience')}
      ${controls(form, 'interests', 'photo', 'newsletter')}
      <button class="wide">${texts.create}</button>
    </form>`;
  return page(texts.signUp, content, { language, isSignedIn: false });
}

export function signInPage(form: Form): Markup {
  const { language } = form;
  const texts = textsIn(language);
  const content = html`${notice(form)}
    <form method="post">
      ${controls(form, 'email', 'password')} <button class="wide">${texts.signIn}</button>
    </form>`;
  return page(texts.signIn, content, { language, isSignedIn: false });
}

/** The button is in the navigation. */
export function signOutPage(form: Form): Markup {
  const { language } = form;
  return page(textsIn(language).signOut, html`${notice(form)}`, { language, isSignedIn: true });
}

export function editPage(form: Form, { url, headers }: Http): Markup {
  const { language } = form;
  const isSaved = url.endsWith('?saved');
  // The session may have ended since the page was opened.
  const isSignedIn = userFromCookies(headers.cookie) !== undefined;
  const texts = textsIn(language);
  const reload = html`<a href="edit">${texts.reload}</a>`;
  const content = html`${isSaved ? html`<p role="status">${texts.saved}</p>` : notice(form, reload)}
    <form method="post" action="edit">
      <input type="hidden" name="version" value="${form.values.version}" />
      ${controls(form, 'name', 'born', 'experience', 'interests', 'newsletter')}
      ${rows(form, 'phones', ['kind', 'number'])}
      <button class="wide">${texts.save}</button>
    </form>`;
  return page(texts.edit, content, { language, isSignedIn });
}
