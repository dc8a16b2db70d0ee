import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import ts from 'typescript';
import {
  GUIDE,
  PAGES,
  blocksOf,
  captures,
  linksIn,
  proseOf,
  tablesIn,
  textOf,
} from '../support/manual.ts';
import { ROOT } from '../support/programs.ts';
import { publicApi } from '../support/public-api.ts';
import { optionsOf } from './options.ts';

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

  it('has no block of code that the tests would skip', () => {
    const isRun = ({ language, name }) => language === 'ts' || name === 'client';
    const skipped = PAGES.flatMap(blocksOf).filter(
      (block) => /^import |\/\/ →/m.test(block.code) && !isRun(block),
    );
    expect(skipped).to.deep.equal([]);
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

  /** The options of an export, and the rows of the pages that the index links it to. */
  function* documented() {
    for (const [entry, symbols] of api.entries) {
      for (const symbol of symbols) {
        const row = rowsOf(entry).find(([names]) => namesIn(names).includes(symbol.name)) ?? [];
        const pages = linksIn(row.join(' '), INDEX).map(({ target }) => target);
        const rows = pages.flatMap(optionRowsIn).filter(({ of }) => isFor(symbol, of));
        for (const option of optionsOf(symbol, api.checker)) {
          const tabled = rows.filter(({ names }) => names.includes(option.name));
          yield { name: `${symbol.name}: ${option.name}`, option, tabled };
        }
      }
    }
  }

  it('has each option in a table with its type and default', () => {
    const all = [...documented()];
    expect(all.length).to.be.above(250);
    expect(all.filter(({ tabled }) => tabled.length === 0).map(({ name }) => name)).to.deep.equal(
      [],
    );
  });

  it('states the default that the doc comment of the option does', () => {
    const stated = [...documented()].flatMap(({ name, option, tabled }) => {
      const comment = ts.displayPartsToString(option.getDocumentationComment(api.checker));
      return captures(comment, /Default (`[^`]+`|\d+(?:,\d+)*)/g).map((value) => ({
        name,
        agrees: tabled.some((row) => row.default.split(/;? /).includes(value)),
      }));
    });
    expect(stated.length).to.be.above(15);
    expect(stated.filter(({ agrees }) => !agrees)).to.deep.equal([]);
  });
});

/** The rows of a page's tables of options, each by the headings of its table. */
function optionRowsIn(page) {
  return tablesIn(proseOf(page))
    .flatMap(({ headings, rows }) =>
      rows.map((cells) => ({
        ...Object.fromEntries(headings.map((heading, index) => [heading, cells[index]])),
        names: namesIn(cells[0]),
      })),
    )
    .filter((row) => row.type && row.default);
}

/** A cell under "of" may name the functions or methods that have the option. */
function isFor({ name, exports }, of = '') {
  const owners = namesIn(of);
  return owners.length === 0 || owners.some((owner) => owner === name || exports?.has(owner));
}
