// Each of these would add milliseconds to every start, so it is loaded where it is first needed.
/* eslint-disable @typescript-eslint/no-require-imports */
import type * as jsonSchema from '@cfworker/json-schema';
import type * as diff from 'diff';
import type * as crypto from 'node:crypto';
import type * as os from 'node:os';
import type picomatch from 'picomatch';
import type * as piscina from 'piscina';
import type * as tinyglobby from 'tinyglobby';
import type * as help from './cli/help';
import type * as server from './lsp/server';

export const loadCrypto = (): typeof crypto => require('node:crypto') as typeof crypto;
export const loadOs = (): typeof os => require('node:os') as typeof os;
export const loadDiff = (): typeof diff => require('diff') as typeof diff;
export const loadGlob = (): typeof tinyglobby => require('tinyglobby') as typeof tinyglobby;
export const loadMatcher = (): typeof picomatch => require('picomatch') as typeof picomatch;
export const loadPool = (): typeof piscina => require('piscina') as typeof piscina;
export const loadValidator = (): typeof jsonSchema =>
  require('@cfworker/json-schema') as typeof jsonSchema;

// These two are bundles of their own, beside the command line's.
export const loadHelp = (): typeof help => require('./help.js') as typeof help;
export const loadServer = (): typeof server => require('./lsp.js') as typeof server;
