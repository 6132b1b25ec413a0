import type { Unit } from '../model/scope';
import { liftSpan, textOf, type Span } from '../lexer/source';
import { commandsIn, nestedLists } from '../parser/traverse';
import type { List, Statement } from '../parser/tree';
import type { DisableComment } from '../rules/unused-disable';
import { firstIndex } from '../support/binary-search';

const OPENING = /#+[^\S\n]*chainlint/y;
const DIRECTIVE = /^#+\s*chainlint\s+disable(?:\s*$|\s*=([\w-]+(?:,\s*[\w-]+)*)?|\s)/;

/** It covers findings that end from `from` to `to` in the file. */
export interface Directive extends DisableComment {
  readonly from: number;
  readonly to: number;
}

type Range = readonly [from: number, to: number];

/** A quick look, which nearly every comment fails. */
export function mayBeDirective({ source, start }: Span): boolean {
  OPENING.lastIndex = start;
  return OPENING.test(source.text);
}

export function readDirectives(unit: Unit): Directive[] {
  const directives: Directive[] = [];
  for (const comment of unit.notes?.comments ?? []) {
    const match = DIRECTIVE.exec(textOf(comment));
    if (!match) continue;
    const [from, to] = coverage(liftSpan(comment), unit);
    directives.push({ comment, rules: match.at(1)?.split(/,\s*/) ?? [], from, to, isUsed: false });
  }
  return directives;
}

/** Drops the findings that a directive covers, and marks those directives. Expects them by `end`. */
export function applyDirectives<Finding extends { rule: string; end: number }>(
  findings: Finding[],
  directives: readonly Directive[],
): Finding[] {
  if (directives.length === 0) return findings;
  const waiting = directives.toSorted((left, right) => right.from - left.from);
  let active: Directive[] = [];
  return findings.filter(({ rule, end }) => {
    while (waiting.length > 0 && waiting[waiting.length - 1].from <= end) {
      active.push(...waiting.splice(-1));
    }
    active = active.filter(({ to }) => to >= end);
    // `all` must not hide the finding about itself.
    const covering = active.filter(
      ({ rules }) => rules.includes(rule) || (rules.includes('all') && rule !== 'unused-disable'),
    );
    for (const directive of covering) directive.isUsed = true;
    return covering.length === 0;
  });
}

function coverage({ start, end }: Span, { kind, list, file: { lines } }: Unit): Range {
  const line = lines.lineOf(start);
  if (lines.text.slice(lines.startOf(line), start).trim() !== '') {
    return [lines.startOf(line), lines.endOf(line)];
  }
  const first = list.statements.at(0);
  if (kind === 'script' && (!first || inFile(list, first)[0] > start)) {
    return [0, lines.text.length];
  }
  return codeAfter(list, end) ?? [end, end];
}

/** The statement after `offset`; in the middle of a chain, the next link with its `||` fallbacks. */
function codeAfter(list: List, offset: number): Range | null {
  const next = <Node extends Pick<Span, 'start' | 'end'>>(nodes: readonly Node[]): number =>
    firstIndex(nodes, (node) => inFile(list, node)[1] > offset);
  const statement = list.statements.at(next(list.statements));
  if (!statement) return null;
  const { links } = statement;
  const index = next(links);
  if (inFile(list, statement)[0] > offset) return extentOf(list, statement);
  if (inFile(list, links[index])[0] > offset) {
    let after = index + 1;
    while (after < links.length && links[after].operator === '||') after++;
    const terminatorEnd = after === links.length ? statement.terminatorEnd : links[after - 1].end;
    return extentOf(list, {
      ...statement,
      start: links[index].start,
      links: links.slice(index, after),
      terminatorEnd,
    });
  }
  const { commands } = links[index];
  const command = commands[next(commands)];
  if (inFile(list, command)[0] > offset) {
    return inFile(list, {
      start: command.start,
      end: index === links.length - 1 ? statement.terminatorEnd : links[index].end,
    });
  }
  const following = nestedLists(command)
    .map((nested) => codeAfter(nested, offset))
    .filter((range) => range !== null);
  return following.sort((left, right) => left[0] - right[0]).at(0) ?? null;
}

/** Includes here-doc text, which may be a test's body. */
function extentOf(list: List, statement: Statement): Range {
  const [from, end] = inFile(list, { start: statement.start, end: statement.terminatorEnd });
  let to = end;
  for (const { heredoc } of commandsIn([statement]).flatMap(({ redirects }) => redirects)) {
    if (heredoc?.content) to = Math.max(to, liftSpan(heredoc.content).end);
  }
  return [from, to];
}

function inFile({ source }: List, { start, end }: Pick<Span, 'start' | 'end'>): Range {
  const lifted = liftSpan({ source, start, end });
  return [lifted.start, lifted.end];
}
