// usage: npm run mutate [PATH...]
// Switches off each early exit in turn, and lists those that no selftest notices.
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildProduct } from '../../tests/helpers/product.js';
import { makeDirectory, selftests } from '../../tests/helpers/selftests.js';
import { withSwitches } from './switches.mjs';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const DEFAULT_PATHS = ['src/model', 'src/rules'].map((path) => resolve(ROOT, path));
/** A mutant that takes more in one selftest is in an endless loop. */
const MAX_STEPS = 1_000_000;

/** The instrumented source calls this. */
const mutation = (globalThis.mutation = {
  switchedOff: null,
  taken: new Set(),
  steps: 0,
  takes(number) {
    this.step();
    this.taken.add(number);
    return number !== this.switchedOff;
  },
  step() {
    if (++this.steps > MAX_STEPS) throw new Error('an endless loop');
  },
});

const isBelow = (file, paths) => paths.some((path) => (file + sep).startsWith(path + sep));

/** An esbuild plugin that adds to `exits` those that lie below `paths`. */
function instrument(paths, exits) {
  const load = ({ path }) => {
    const isChosen = isBelow(path, paths);
    if (!isChosen && !isBelow(path, DEFAULT_PATHS)) return undefined;
    const register = (exit) => (isChosen ? exits.push({ ...exit, takenBy: new Map() }) - 1 : null);
    const contents = withSwitches(relative(ROOT, path), readFileSync(path, 'utf8'), register);
    return { contents, loader: 'ts' };
  };
  return { name: 'switches', setup: (build) => build.onLoad({ filter: /\.ts$/ }, load) };
}

async function passes(selftest, product, switchedOff = null) {
  Object.assign(mutation, { switchedOff, taken: new Set(), steps: 0 });
  try {
    const { actual, expected } = await selftest.run(product);
    return JSON.stringify(actual) === JSON.stringify(expected);
  } catch {
    return false;
  }
}

/** Notes for each exit the cases that take it, in one form each. Returns the cases that fail as it is. */
async function recordTakers(all, product, exits) {
  const failing = new Set();
  for (const selftest of all) {
    if (!(await passes(selftest, product))) {
      failing.add(selftest.name);
      continue;
    }
    for (const { takenBy } of [...mutation.taken].map((number) => exits[number])) {
      if (!takenBy.has(selftest.name)) takenBy.set(selftest.name, selftest);
    }
  }
  return failing;
}

async function findSurvivors(exits, newProduct) {
  let product = newProduct();
  const survivors = [];
  async function isNoticed(number) {
    for (const selftest of exits[number].takenBy.values()) {
      if (await passes(selftest, product, number)) {
        // An exit in code that runs only once needs a product that has not run it yet.
        if (mutation.taken.has(number)) continue;
      } else if (await passes(selftest, product)) {
        return true;
      } else {
        // A mutant has left a wrong answer in a memo.
        product = newProduct();
      }
      if (!(await passes(selftest, newProduct(), number))) return true;
    }
    return false;
  }
  for (const [number, exit] of exits.entries()) {
    if (!(await isNoticed(number))) survivors.push(exit);
  }
  return survivors;
}

function report(exits, survivors) {
  const byPlace = (a, b) => a.path.localeCompare(b.path) || a.line - b.line;
  const conditions = survivors.filter(({ isCondition }) => isCondition).toSorted(byPlace);
  for (const { path, line, code, takenBy } of conditions) {
    console.log(`${path}:${line}\t${takenBy.size > 0 ? 'no effect' : 'never true'}\t${code}`);
  }
  const share = (kind) => {
    const [some, all] = [survivors, exits].map((list) => list.filter((each) => each[kind]).length);
    return `${some} of ${all} (${((100 * some) / Math.max(all, 1)).toFixed(1)}%)`;
  };
  console.log(`surviving conditions, each operand of || apart: ${share('isCondition')}`);
  console.log(`surviving guards, each as a whole: ${share('isGuard')}`);
}

const given = process.argv.slice(2).map((path) => resolve(process.env.INIT_CWD ?? '.', path));
const missing = given.find((path) => !existsSync(path));
if (missing) {
  console.error(`mutate: ${missing}: no such file or directory`);
  process.exit(2);
}
const exits = [];
const newProduct = await buildProduct([
  instrument(given.length > 0 ? given : DEFAULT_PATHS, exits),
]);
const directory = makeDirectory();
try {
  const failing = await recordTakers(selftests(directory), newProduct(), exits);
  report(exits, await findSurvivors(exits, newProduct));
  if (failing.size > 0) {
    console.error(`mutate: left out, as they fail without a mutation: ${[...failing].join(' ')}`);
    process.exitCode = 1;
  }
} finally {
  rmSync(directory, { recursive: true });
}
