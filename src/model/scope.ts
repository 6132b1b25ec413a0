import type { Test } from '../parser/test-calls';
import type { ParsedCode } from '../parser/test-parser';
import type { Expansion, List, Word } from '../parser/tree';
import type { ScriptFile } from './script-file';

/** The script outside its test bodies, a body, or other code that tests run. */
export type UnitKind = 'script' | 'test' | 'helper';

/** A stretch of code that is walked in one go. */
export interface Unit {
  readonly kind: UnitKind;
  readonly file: ScriptFile;
  readonly list: List;
  /** Null for a helper function or a Bats test, which was parsed as part of its script. */
  readonly notes: ParsedCode['notes'] | null;
  readonly test: Test | null;
}

export type Role =
  'unit' | 'condition' | 'branch' | 'loop' | 'group' | 'subshell' | 'function' | 'substitution';

/** A list that the walk is in, and how far it has come there. Valid only during a visit. */
export interface Scope {
  readonly unit: Unit;
  readonly parent: Scope | null;
  readonly list: List;
  readonly role: Role;
  /** For a substitution: itself, and the word that holds it. */
  readonly origin: { readonly expansion: Expansion; readonly word: Word } | null;
  statementIndex: number;
  linkIndex: number;
  stageIndex: number;
}
