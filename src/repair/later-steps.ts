// What the rest of a test expects of a statement: `test ! -s actual` wants the `grep` before it to find nothing.
import { liftSpan, textOf, type Span } from '../lexer/source';
import type { Unit } from '../model/scope';
import type { Statement } from '../parser/tree';
import { memoize } from '../support/memoize';

/** A step that would be content with an empty file or variable, or with a complaint in it. */
const ACCEPTS_NOTHING =
  /(?:^|\s)! |\s-[zs] |\s-n .*\|\||!=|"x\$|^\s*(?:if|elif|case) |empty|\/dev\/null|""|''|(?:=|-eq|-le) +["']?0\b|\b0["']? +(?:=|-eq)|-lt 1\b|\$\{\w+:?-|grep +!|^\s*(?:test_must_fail|refute\w*) |error|fail|fatal|usage/i;
const MAKES_EMPTY_FILE =
  /(?:^|\b(?:do|then|else) |[({] )\s*(?:touch|(?::|true|printf +(?:""|'')|cat +<?\/dev\/null)? *>) *([\w.-]+)\s*(?:\|\||#|$)/;
/** `frob merge` before `frob merge --abort` was meant to stop half-way. */
const RESUMES = /--(?:abort|continue|skip|resolved)\b|\b(?:conflict|resolv|unmerged)/i;
const NEXT_STEP = /(?:[\s;&})]|#.*|(?:fi|done|esac)\b)*(.{0,200})/y;
const NAME = /[\w.-]+/g;

/** Whether a step after `span` may expect nothing in one of these files or variables. */
export function laterAcceptsNothing(names: readonly string[], span: Span, unit: Unit): boolean {
  if (names.length === 0) return false;
  const { lastAccepted } = stepsOf(unit);
  const { end } = liftSpan(span, unit.list.source);
  return names.some((name) => (lastAccepted.get(name.match(NAME)?.at(-1) ?? '') ?? -1) >= end);
}

/** Whether a step after `span` takes up, or gives up, work that stopped half-way. */
export function laterResumes(span: Span, unit: Unit): boolean {
  return stepsOf(unit).lastResuming >= liftSpan(span, unit.list.source).end;
}

/** The line of code that comes next, past the ends of the blocks around a statement. */
export function nextStep({ source, end }: Statement): string {
  NEXT_STEP.lastIndex = end;
  return NEXT_STEP.exec(source.text)?.[1] ?? '';
}

/** The steps are read as text, here-docs and all: a match too many costs only a repair. */
const stepsOf = memoize(({ list: { source, statements } }: Unit) => {
  const start = statements[0].start;
  const code = textOf({ source, start, end: statements[statements.length - 1].end });
  const emptyFiles = new Set<string>();
  const lastAccepted = new Map<string, number>();
  let lastResuming = -1;
  for (const { 0: step, index } of code.matchAll(/(?:[^\n;&]|&(?!&))+/g)) {
    const text = step.replace(/^&/, '');
    const names = text.match(NAME) ?? [];
    if (ACCEPTS_NOTHING.test(text) || names.some((name) => emptyFiles.has(name))) {
      for (const name of names) lastAccepted.set(name, start + index);
    }
    const emptied = MAKES_EMPTY_FILE.exec(text)?.[1];
    if (emptied) emptyFiles.add(emptied);
    if (RESUMES.test(text)) lastResuming = start + index;
  }
  return { lastAccepted, lastResuming };
});
