// Calls of `jq` whose output nothing reads, and whose status is always 0.
import { unquotedText } from '../../lexer/unquote';
import type { Invocation } from '../../model/commands/invocation';
import { isInAnyFile } from '../../model/names/libraries';
import { isInFunction, mayHaveInput, type Scope } from '../../model/scope';
import { mayMultiply, variableOf } from '../../parser/words';
import { parseJqFilter, termsWithin, type Term } from '../../support/jq-filter';
import { outputIsUsed, unlessByExitStatus, type Flaw } from './check';

const DECIDES_FOR_ITSELF = /^(?:if|error|halt_error|def)$/;
/** With no result at all, `jq -e` fails. */
const MAY_YIELD_NOTHING =
  /^(?:\?|\.\.|select|empty|try|first|limit|range|inputs|paths|recurse|match|scan|capture|foreach|(?:value|null|boolean|number|string|array|object|iterable|scalar)s)$/;
const NO_INPUT = "this 'jq' has no file and no input, so it checks nothing; name the file";
const NO_STATUS = "'jq' succeeds whether this is true or false; add '-e'";
const ASSIGNS = "in 'jq', '=' assigns, and the result counts as true; write '=='";
const BUILDS =
  "this filter builds an array or an object, which '-e' always counts as true; compare it with what is expected";

export function flawOfJq(jq: Invocation, scope: Scope): Flaw {
  const filter = jq.operandsFor('script').at(0);
  if (!filter) return;
  const namesInput = jq.operands.length > 1 || jq.has('no input') || mayMultiply(filter);
  if (jq.has('asks') && !namesInput && !mayHaveInput(scope)) {
    return unlessByExitStatus(NO_INPUT, scope);
  }
  // A function's caller may read the output.
  if (outputIsUsed(jq, scope) || isInFunction(scope)) return;
  const stages = parseJqFilter(unquotedText(filter));
  return unlessByExitStatus(stages ? flawOfFilter(stages, jq.has('asks')) : undefined, scope);
}

function flawOfFilter(stages: readonly Term[][], setsStatus: boolean): Flaw {
  const result = stages[stages.length - 1];
  if (termsWithin(stages.flat(), () => true).some(isLike(DECIDES_FOR_ITSELF))) return;
  const compares = result.some(isLike(/^(?:[=!]=|[<>]=?)$/));
  if (!setsStatus) return compares ? NO_STATUS : undefined;
  if (!compares && result.includes('=')) return ASSIGNS;
  const builds = result.length === 1 && typeof result[0] !== 'string' && result[0].opener !== '(';
  return builds && !stages.some(mayYieldNothing) ? BUILDS : undefined;
}

/** `select(.id == 1)` and `.[]`, but not `[.[] | select(.id == 1)]`. */
function mayYieldNothing(stage: readonly Term[]): boolean {
  const terms = termsWithin(stage, ({ opener }) => opener !== '[');
  const iterates = (term: Term, index: number): boolean =>
    index > 0 && typeof term !== 'string' && term.opener === '[' && term.terms.length === 0;
  return terms.some(isLike(MAY_YIELD_NOTHING)) || terms.some(iterates);
}

function isLike(pattern: RegExp): (term: Term) => boolean {
  return (term) => typeof term === 'string' && pattern.test(term);
}

/** `$jq` or `$JQ`, unless the variable is given options too. */
export function isJqByVariable({ command, file }: Scope): boolean {
  const isJq = command.name === '' && variableOf(command.specialWords[0])?.toLowerCase() === 'jq';
  return isJq && !isInAnyFile(/\bjq:?=.*jq[)}"']* +["']?[-$]/i, file);
}
