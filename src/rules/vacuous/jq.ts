// Calls of `jq` whose output nothing reads, and whose status is always 0.
import { unquotedText } from '../../lexer/unquote';
import { sourceClosure } from '../../model/names/libraries';
import type { ScriptFile } from '../../model/script-file';
import { isInFunction, mayHaveInput } from '../../model/surroundings';
import type { SimpleCommand } from '../../parser/tree';
import { mayMultiply, variableOf } from '../../parser/words';
import { parseJqFilter, termsWithin, type Term } from '../../support/jq-filter';
import { outputIsUsed, unlessByExitStatus, type Check, type Flaw } from './check';

const DECIDES_FOR_ITSELF = /^(?:if|error|halt_error|def)$/;
/** With no result at all, `jq -e` fails. */
const MAY_YIELD_NOTHING =
  /^(?:\?|\.\.|select|empty|try|first|limit|range|inputs|paths|recurse|match|scan|capture|foreach|(?:value|null|boolean|number|string|array|object|iterable|scalar)s)$/;

export function flawOfJq(check: Check): Flaw {
  return unlessByExitStatus(flawOfCall(check), check.scope);
}

function flawOfCall(check: Check): Flaw {
  const { call: jq, scope } = check;
  const filter = jq.operandsFor('script').at(0);
  if (!filter) return;
  const hasInput = (): boolean =>
    jq.operands.length > 1 || jq.has('no input') || mayMultiply(filter) || mayHaveInput(scope);
  if (jq.has('asks') && !hasInput()) {
    return "this 'jq' has no file and no input, so it checks nothing; name the file";
  }
  // A function's caller may read the output.
  if (outputIsUsed(check) || isInFunction(scope)) return;
  const stages = parseJqFilter(unquotedText(filter));
  return stages ? flawOfFilter(stages, jq.has('asks')) : undefined;
}

function flawOfFilter(stages: readonly Term[][], setsStatus: boolean): Flaw {
  const terms = stages.flat();
  const result = stages[stages.length - 1];
  if (termsWithin(terms, () => true).some(isLike(DECIDES_FOR_ITSELF))) return;
  const compares = result.some(isLike(/^(?:[=!]=|[<>]=?)$/));
  if (!setsStatus) {
    return compares ? "'jq' succeeds whether this is true or false; add '-e'" : undefined;
  }
  if (!compares && result.includes('=')) {
    return "in 'jq', '=' assigns, and the result counts as true; write '=='";
  }
  const builds = result.length === 1 && typeof result[0] !== 'string' && result[0].opener !== '(';
  return builds && !mayYieldNothing(stages)
    ? "this filter builds an array or an object, which '-e' always counts as true; compare it with what is expected"
    : undefined;
}

/** `select(.id == 1) | {name}` and `.[] | {name}`, but not `[.[] | select(.id == 1)]`. */
function mayYieldNothing(stages: readonly Term[][]): boolean {
  const terms = stages.flatMap((stage) =>
    termsWithin(stage, ({ opener }) => opener !== '[').slice(isBrackets(stage[0]) ? 1 : 0),
  );
  const iterates = (term: Term): boolean =>
    typeof term !== 'string' && term.opener === '[' && term.terms.length === 0;
  return terms.some(isLike(MAY_YIELD_NOTHING)) || terms.some(iterates);
}

function isBrackets(term: Term | undefined): boolean {
  return typeof term === 'object';
}

function isLike(pattern: RegExp): (term: Term) => boolean {
  return (term) => typeof term === 'string' && pattern.test(term);
}

/** `$jq` or `$JQ`, unless the variable is given options too. */
export function isJqByVariable({ name, specialWords }: SimpleCommand, file: ScriptFile): boolean {
  const variable = name === '' ? variableOf(specialWords[0]) : null;
  return (
    variable?.toLowerCase() === 'jq' &&
    !sourceClosure(file).files.some(({ lines }) =>
      /\bjq:?=.*jq[)}"']* +["']?[-$]/i.test(lines.text),
    )
  );
}
