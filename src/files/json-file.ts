import type * as jsonSchema from '@cfworker/json-schema';
import type * as jsonc from 'jsonc-parser';
import { describeError, UsageError } from '../support/errors';
import { decode } from './encoding';
import { sharedReader } from './read';

/** For the validator's messages. */
const PLAIN_WORDS: readonly (readonly [RegExp, string])[] = [
  [/^Instance type "(\w+)" is invalid\. Expected "(.+)"\.$/, 'expected $2, found $1'],
  [/", "/g, ' or '],
  [/^Instance does not match any of \[(.*)\]\.$/, 'expected one of $1'],
  [/^Instance does not match (.*)\.$/, 'expected $1'],
  [/^Instance does not have required property (.*)\.$/, 'lacks $1'],
  [/^String is too short.*/, 'is empty'],
];

/** Runs `action`, and gives any error of it the name of the file that it is about. */
export function aboutFile<Result>(path: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw new UsageError(`${path}: ${describeError(error)}`);
  }
}

/** Comments and trailing commas are allowed. */
export function readJsonWithComments(path: string): unknown {
  const text = decode(sharedReader.readFile(path)).text.replace(/^\ufeff/, '');
  try {
    return JSON.parse(text);
  } catch {
    return parseWithComments(text);
  }
}

function parseWithComments(text: string): unknown {
  const { parse, printParseErrorCode } = require('jsonc-parser') as typeof jsonc;
  const errors: jsonc.ParseError[] = [];
  const value: unknown = parse(text, errors, { allowTrailingComma: true });
  if (errors.length === 0) return value;
  const [{ error, offset }] = errors;
  // As in `CloseBraceExpected`.
  const reason = printParseErrorCode(error).replace(/\B[A-Z]/g, ' $&');
  const line = text.slice(0, offset).split('\n').length;
  throw new UsageError(`not valid JSON: ${reason.toLowerCase()} on line ${line}`);
}

/** The first way in which `value` does not fit `schema`, or null. */
export function findMismatch(value: unknown, schema: object): string | null {
  const { Validator } = require('@cfworker/json-schema') as typeof jsonSchema;
  // The errors run from the whole down to the part that is at fault.
  const error = new Validator(schema, '7').validate(value).errors.at(-1);
  if (!error) return null;
  const place = decodeURI(error.instanceLocation).replace(/^#\/?/, '').replaceAll('~1', '/');
  const reason = PLAIN_WORDS.reduce(
    (text, [pattern, words]) => text.replace(pattern, words),
    error.error,
  );
  return `${place === '' ? 'the top level' : `'${place}'`}: ${reason}`;
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
