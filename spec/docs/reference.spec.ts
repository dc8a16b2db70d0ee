import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import ts from 'typescript';
import { GUIDE, PAGES, captures, linksIn, proseOf, tablesIn, textOf } from '../support/manual.ts';
import { ROOT } from '../support/programs.ts';
import { isOurs, isPublicMember, publicApi } from '../support/public-api.ts';

const INDEX = join('docs', 'reference', 'exports.md');

const namesIn = (cell) => captures(cell, /`([\w$]+)`/g);

describe('the manual', () => {
  const anchorsOf = (page) =>
    captures(proseOf(page), /^#+ (.*)/gm).map((title) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const linksOf = (page) => linksIn(proseOf(page), page);

  it('has links to files and headings that exist', () => {
    const leadsNowhere = ({ target, anchor }) =>
      !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor));
    const broken = PAGES.flatMap((page) =>
      linksOf(page)
        .filter(leadsNowhere)
        .map(({ link }) => `${page}: ${link}`),
    );
    expect(broken).to.deep.equal([]);
  });

  it('lists every page in its contents', () => {
    const contents = join('docs', 'README.md');
    const listed = linksOf(contents).map(({ target }) => target);
    expect(PAGES.filter((page) => !listed.includes(page))).to.deep.equal(['README.md', contents]);
  });

  it('has a guide whose pages each lead to the next', () => {
    const next = GUIDE.slice(0, -1).map((page) => linksOf(page).at(-1).target);
    expect(next).to.deep.equal(GUIDE.slice(1));
  });

  it('has a guide of at most 6,000 words, code included', () => {
    expect(GUIDE.map(textOf).join('').split(/\s+/).length).to.be.within(1000, 6000);
  });
});

describe('the reference', function () {
  this.timeout(60_000);
  let api;
  before(() => (api = publicApi()));

  /** The rows under an entry's heading in the index of exports. */
  function rowsOf(entry) {
    const sections = textOf(INDEX).split(/^## /m);
    const section = sections.find((text) => text.startsWith(`${entry}\n`)) ?? '';
    return tablesIn(section).flatMap(({ rows }) => rows);
  }

  it('has an index of just what each entry exports', () => {
    for (const [entry, symbols] of api.entries) {
      const listed = rowsOf(entry).flatMap(([names]) => namesIn(names));
      expect(listed.sort(), entry).to.deep.equal(symbols.map(({ name }) => name).sort());
    }
  });

  /** A parameter holds options if it may be left out, or if its name says so. */
  const takesOptions = ({ name, valueDeclaration }) =>
    /^(?:options|definition|sources)$/.test(name) ||
    (ts.isParameter(valueDeclaration) && api.checker.isOptionalParameter(valueDeclaration));

  /** The options of a function, or of a class or an interface and all its methods. */
  function optionsOf(symbol) {
    const { checker } = api;
    const own = checker.getTypeOfSymbol(symbol);
    const members = [...(symbol.members?.values() ?? []), ...own.getProperties()];
    const methods = members.filter(isOurs).filter(isPublicMember);
    const isPrivate = ({ declaration }) =>
      declaration && ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Private;
    return [own, ...methods.map((method) => checker.getTypeOfSymbol(method))]
      .flatMap((type) => [...type.getCallSignatures(), ...type.getConstructSignatures()])
      .filter((signature) => !isPrivate(signature))
      .flatMap(({ parameters }) => parameters.filter(takesOptions))
      .flatMap((parameter) =>
        checker.getNonNullableType(checker.getTypeOfSymbol(parameter)).getProperties(),
      )
      .filter((option) => isOurs(option) && !option.name.startsWith('~'))
      .map(({ name }) => name);
  }

  function optionsTabledIn(page) {
    const isOfOptions = ({ headings }) => ['type', 'default'].every((it) => headings.includes(it));
    return tablesIn(proseOf(page))
      .filter(isOfOptions)
      .flatMap(({ rows }) => rows.filter((cells) => !cells.includes('')))
      .flatMap(([names]) => namesIn(names));
  }

  it('has each option in a table with its type and default, on a page that the index leads to', () => {
    const options = [...api.entries].flatMap(([entry, symbols]) =>
      symbols.flatMap((symbol) => {
        const row = rowsOf(entry).find(([names]) => namesIn(names).includes(symbol.name)) ?? [];
        const pages = linksIn(row.join(' '), INDEX).map(({ target }) => target);
        const tabled = pages.flatMap(optionsTabledIn);
        return optionsOf(symbol).map((option) => ({
          name: `${symbol.name}: ${option}`,
          isTabled: tabled.includes(option),
        }));
      }),
    );
    const lacking = options.filter(({ isTabled }) => !isTabled).map(({ name }) => name);
    expect(options.length).to.be.above(250);
    expect([...new Set(lacking)]).to.deep.equal([]);
  });
});
