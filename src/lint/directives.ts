import { liftSpan, textOf, type Span } from '../lexer/source';
import type { Unit } from '../model/scope';
import { withLinks } from '../parser/link';
import type { Script } from '../parser/script-parser';
import type { Test } from '../parser/test-calls';
import { commandsIn, nestedLists } from '../parser/traverse';
import type { List, Statement } from '../parser/tree';
import type { DisableComment } from '../rules/unused-disable';
import { firstIndex } from '../support/binary-search';
import { mayBeDirective, readComment } from './directive-syntax';

type Range = readonly [from: number, to: number];

interface Coverage {
  /** It covers the findings that end in this range of the file. */
  readonly range: Range;
  /** Takes the place of `range` if it holds a finding that the comment names. */
  readonly firstCommand?: Range;
}

export type Directive = DisableComment & Coverage;

interface Placed {
  readonly rule: string;
  readonly end: number;
}

export function readDirectives(unit: Unit): Directive[] {
  return (unit.notes?.comments ?? []).filter(mayBeDirective).flatMap((comment) => {
    const reading = readComment(textOf(comment));
    return reading
      ? { comment, ...reading, ...coverage(liftSpan(comment), unit), isUsed: false }
      : [];
  });
}

/** Drops the findings that a directive covers, and marks those directives. Expects them by `end`. */
export function applyDirectives<Finding extends Placed>(
  findings: Finding[],
  directives: readonly Directive[],
): Finding[] {
  if (directives.length === 0) return findings;
  const waiting = directives
    .map((directive) => ({ directive, range: rangeAmong(findings, directive) }))
    .sort((left, right) => right.range[0] - left.range[0]);
  let active: typeof waiting = [];
  return findings.filter(({ rule, end }) => {
    while (waiting.length > 0 && waiting[waiting.length - 1].range[0] <= end) {
      active.push(...waiting.splice(-1));
    }
    active = active.filter(({ range }) => range[1] >= end);
    const covering = active.filter(({ directive }) => names(directive, rule));
    for (const { directive } of covering) directive.isUsed = true;
    return covering.length === 0;
  });
}

/** `all` must not hide the finding about itself. */
function names({ rules }: Directive, rule: string): boolean {
  return rules.includes(rule) || (rules.includes('all') && rule !== 'unused-disable');
}

function rangeAmong(findings: readonly Placed[], directive: Directive): Range {
  const { range, firstCommand } = directive;
  if (!firstCommand) return range;
  const [from, to] = firstCommand;
  const isMeant = ({ rule, end }: Placed): boolean =>
    end >= from && end <= to && names(directive, rule);
  return findings.some(isMeant) ? firstCommand : range;
}

function coverage({ start, end }: Span, unit: Unit): Coverage {
  const { kind, list, file } = unit;
  const { lines } = file;
  const line = lines.lineOf(start);
  if (lines.text.slice(lines.startOf(line), start).trim() !== '') {
    return { range: [lines.startOf(line), lines.endOf(line)] };
  }
  const next = codeAfter(list, end) ?? [end, end];
  if (kind !== 'script') return { range: next };
  const test = firstTestIn(next, file.script);
  // A titled `( )` block is two statements.
  const range: Range = test ? [next[0], Math.max(next[1], test.command.end)] : next;
  const first = list.statements.at(0);
  if (first && inFile(list, first)[0] < start) return { range };
  const wholeFile: Range = [0, lines.text.length];
  if (!first || /\n\s*\n/.test(lines.text.slice(end, next[0]))) return { range: wholeFile };
  if (test) return { range };
  // What is found in a library's function depends on its callers, and the comment's reach must not.
  const isFunction = first.links[0].commands[0].type === 'function';
  return { range: wholeFile, firstCommand: isFunction ? undefined : range };
}

/** A plain script that is one test as a whole does not count. */
function firstTestIn([from, to]: Range, { tests, list }: Script): Test | undefined {
  const index = firstIndex(tests, ({ command }) => command.start >= from);
  return tests
    .slice(index, index + 2)
    .find(({ command, inline }) => inline !== list && command.start < to);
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
      ...withLinks(statement, links.slice(index, after)),
      start: links[index].start,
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
