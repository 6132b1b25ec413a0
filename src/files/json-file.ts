import type * as jsonSchema from '@cfworker/json-schema';
import { describeError, UsageError } from '../support/errors';
import { decode } from './encoding';
import { sharedReader } from './read';

/** Runs `action`, and gives any error of it the name of the file that it is about. */
export function aboutFile<Result>(path: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw new UsageError(`${path}: ${describeError(error)}`);
  }
}

export function readJson(path: string): unknown {
  const text = decode(sharedReader.readFile(path)).text.replace(/^\ufeff/, '');
  try {
    return JSON.parse(text);
  } catch (error) {
    const reason = describeError(error).replace(
      / in JSON at position (\d+).*/,
      (_, position: string) => {
        return ` on line ${text.slice(0, Number(position)).split('\n').length}`;
      },
    );
    throw new UsageError(`not valid JSON: ${reason}`);
  }
}

/** The first way in which `value` does not fit `schema`, or null. */
export function findMismatch(value: unknown, schema: object): string | null {
  const { Validator } = require('@cfworker/json-schema') as typeof jsonSchema;
  // The errors run from the whole down to the part that is at fault.
  const error = new Validator(schema, '7').validate(value).errors.at(-1);
  if (!error) return null;
  const place = decodeURI(error.instanceLocation).replace(/^#\/?/, '');
  const reason = error.error.replace(
    /^Instance type "(\w+)" is invalid\. Expected "(.+)"\.$/,
    'expected $2, found $1',
  );
  return `${place === '' ? 'the top level' : `'${place}'`}: ${reason}`;
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
