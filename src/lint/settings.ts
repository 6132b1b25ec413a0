import type { Settings } from '../model/script-file';
import type { Harness } from '../harness/harness';
import { SHARNESS, SHARNESS_WORDS } from '../harness/sharness';
import { RULE_NAMES, ruleNamed, RULES } from '../rules/registry';
import { isFor } from '../rules/rule';
import { memoize } from '../support/memoize';
import type { LintOptions } from './api';

const COMPAT_RULES = ['amp', 'loop', 'heredoc'];

/** The settings from one source. Only those from a file can speak of other files. */
export interface Layer extends LintOptions {
  /** Rules whose findings are shown and fail nothing. */
  readonly warn?: readonly string[];
  /** Absolute directories. */
  readonly libraryPath?: readonly string[];
  /** Whether the script lies where plain test scripts do. */
  readonly mayBePlain?: boolean;
  /** Whether the user has picked the file out, so that a library may come without its scripts. */
  readonly isNamed?: boolean;
}

/** Later layers win: a list replaces an earlier one, and rules are switched in turn. */
export function resolveSettings(layers: readonly Layer[]): Settings {
  const latest = <Key extends keyof Layer>(key: Key): Layer[Key] =>
    layers.findLast((layer) => layer[key] !== undefined)?.[key];
  const compat = isCompat(layers);
  const plain = latest('plain') ? 'always' : latest('mayBePlain') ? 'if no framework' : 'never';
  const rules = new Set(
    compat ? COMPAT_RULES : RULES.filter((rule) => rule.isDefault).map((rule) => rule.name),
  );
  for (const layer of layers) switchRules(rules, layer);
  return {
    rules,
    compat,
    harness: SHARNESS,
    testFunctions: new Set([
      ...(compat ? SHARNESS_WORDS.gitTestFunctions : SHARNESS_WORDS.testFunctions),
      ...(latest('testFunctions') ?? []),
    ]),
    exitFunctions: new Set([...SHARNESS_WORDS.exitFunctions, ...(latest('exitFunctions') ?? [])]),
    commands: new Set(latest('commands') ?? ['git']),
    guessesCommands: latest('commands') === undefined,
    libraryPath: latest('libraryPath') ?? [],
    plain: compat ? 'never' : plain,
    asksCallers: !compat && (latest('isNamed') ?? false),
  };
}

/** A name wins over `all`, so that `--disable all --enable amp` leaves one rule. */
function switchRules(rules: Set<string>, { enable = [], disable = [], warn = [] }: Layer): void {
  if (enable.includes('all')) for (const name of RULE_NAMES) rules.add(name);
  if (disable.includes('all')) rules.clear();
  for (const name of [...enable, ...warn]) if (name !== 'all') rules.add(ruleNamed(name).name);
  for (const name of disable) if (name !== 'all') rules.delete(ruleNamed(name).name);
}

/** A rule stays a warning until a later layer enables it by name, or has an empty `warn`. */
export const warningRules = memoize((layers: readonly Layer[]): ReadonlySet<string> => {
  const rules = new Set<string>();
  for (const { enable = [], warn } of layers) {
    for (const name of enable) rules.delete(name);
    if (warn?.length === 0) rules.clear();
    for (const name of warn?.includes('all') ? RULE_NAMES : (warn ?? [])) rules.add(name);
  }
  return rules;
});

export function isCompat(layers: readonly Layer[]): boolean {
  return layers.findLast(({ compat }) => compat !== undefined)?.compat ?? false;
}

/** The settings as they bear on the scripts of one framework. */
export function settingsFor(harness: Harness, settings: Settings): Settings {
  const applies = (name: string): boolean => isFor(harness, ruleNamed(name));
  return { ...settings, harness, rules: new Set([...settings.rules].filter(applies)) };
}
