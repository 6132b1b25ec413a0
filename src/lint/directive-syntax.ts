// What a comment says to chainlint, or seems to be trying to say.
import type { Span } from '../lexer/source';
import { RULE_NAMES } from '../rules/registry';
import { nearest } from '../support/spelling';

const HINT = /[^\n]*?(?:chain|lint|disable=)/iy;
/** It may follow ShellCheck's comment on the same line. */
const DIRECTIVE =
  /^(?:#\s*shellcheck\s[^#]*)?#+\s*chainlint(?:\s*:\s*|\s+)disable\s*=\s*([\w-]+(?:\s*,\s*[\w-]+)*)(.*)/is;
/** Words that start the comments of other linters, and no sentence about this one. */
const VERB = /^(?:disable|enable|ignore|skip|suppress|allow|exclude|noqa|nolint)$/;
/** In `# chainlint on Windows is slow` it starts a sentence. */
const SWITCH = /^(?:on|off|disabled|ignored|warn|expect)$/;
/** In quotes, it is being explained. */
const AFTER_OTHER_TEXT = /^[^'"`]*\bchainlint[\s:-]*disable\b/;

export interface Reading {
  /** In lower case. Empty if nothing was understood. */
  readonly rules: readonly string[];
  readonly isUnderstood: boolean;
}

/** A quick look, which nearly every comment fails. */
export function mayBeDirective({ source, start }: Span): boolean {
  HINT.lastIndex = start;
  return HINT.test(source.text);
}

/** Null for a comment that is not meant for chainlint. */
export function readComment(comment: string): Reading | null {
  const text = comment.toLowerCase();
  const match = DIRECTIVE.exec(text);
  if (!match) return looksLikeDirective(text) ? { rules: [], isUnderstood: false } : null;
  // `disable=amp loop` gives no reason, but lacks a comma.
  const reason = namesIn(match[2]).filter((word) => word !== 'disable');
  return { rules: match[1].split(/\s*,\s*/), isUnderstood: !areRules(reason) };
}

function looksLikeDirective(text: string): boolean {
  if (AFTER_OTHER_TEXT.test(text) || /^#+\s*(?:nolint|noqa)\W+chainlint\b/.test(text)) return true;
  const [, rule = ''] = /^#+\s*(?:shellcheck\s+)?disable=([\w-]+)/.exec(text) ?? [];
  if (RULE_NAMES.includes(rule)) return true;
  const [, name = '', separator = '', rest = ''] =
    /^#+[\s@]*(chain[ _-]lint|[a-z]+)([\s:=_.-]+)(.*)/s.exec(text) ?? [];
  if (!nearest(name, ['chainlint'], 1)) return false;
  const [first = '', ...others] = namesIn(rest);
  const [verb] = first.split(/[-_]/);
  return (
    /^[\w-]+\s*=/.test(rest) ||
    VERB.test(verb) ||
    (verb !== 'disables' && verb !== 'disabled' && nearest(verb, ['disable'], 1) !== undefined) ||
    (SWITCH.test(verb) && (others.length === 0 || areRules(others))) ||
    areRules([first, ...others]) ||
    (separator.includes(':') && /^[\w-]+\s*$/.test(rest))
  );
}

function namesIn(text: string): string[] {
  return text.match(/[\w-]+/g) ?? [];
}

function areRules(words: readonly string[]): boolean {
  return words.length > 0 && words.every((word) => RULE_NAMES.includes(word));
}
