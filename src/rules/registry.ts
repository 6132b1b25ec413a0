import { UsageError } from '../support/errors';
import { didYouMean } from '../support/spelling';
import { amp } from './amp';
import { background } from './background';
import { bash3 } from './bash3';
import { call } from './call';
import { errexit } from './errexit';
import { grep } from './grep';
import { helper } from './helper';
import { heredoc } from './heredoc';
import { ignoredRun } from './ignored-run';
import { invertedGrep } from './inverted-grep';
import { loop } from './loop';
import { mask } from './mask';
import { pipe } from './pipe';
import { portable } from './portable';
import type { Rule } from './rule';
import { run } from './run';
import { stale } from './stale';
import { subst } from './subst';
import { syntax } from './syntax';
import { unchecked } from './unchecked';
import { unknown } from './unknown';
import { unreachable } from './unreachable';
import { unread } from './unread';
import { unset } from './unset';
import { unusedDisable } from './unused-disable';
import { vacuous } from './vacuous';

/** In the order of the manual. */
export const RULES: readonly Rule[] = [
  amp,
  loop,
  heredoc,
  syntax,
  mask,
  background,
  call,
  unreachable,
  vacuous,
  unread,
  stale,
  unset,
  errexit,
  unchecked,
  run,
  unusedDisable,
  helper,
  pipe,
  subst,
  unknown,
  grep,
  portable,
  ignoredRun,
  invertedGrep,
  bash3,
];

export const RULE_NAMES: readonly string[] = RULES.map(({ name }) => name);

export function ruleNamed(name: string): Rule {
  const rule = RULES.find((candidate) => candidate.name === name);
  if (rule) return rule;
  throw new UsageError(`there is no rule '${name}'${didYouMean(name, RULE_NAMES)}`);
}
