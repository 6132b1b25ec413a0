const { join } = require('node:path');
const fc = require('fast-check');
const { DATA_RULES, fix, lint, QUOTINGS } = require('../helpers/core');
const { scratch } = require('../helpers/scratch');
const { program, write } = require('./grammar');
const { NO_TIMEOUT, runParameters, tellIfLong } = require('./runs');

const HARNESS = join(__dirname, 'harness.sh');
const folder = scratch();
const sample = fc.record({ program, quoting: fc.constantFrom(...Object.keys(QUOTINGS)) });

const CANDIDATES = fc.sample(sample, { numRuns: 300, seed: 1 });
/** Some faults are rare, so the quick run takes at most ten bodies with each. */
const QUICK_SAMPLES = [null, 'amp', 'loop', 'mask', 'background', 'heredoc', 'by design'].flatMap(
  (fault) => CANDIDATES.filter((each) => write(each.program).fault === fault).slice(0, 10),
);

/** For each script: whether it passes, what it calls, and the failures that it survives. */
function execute(shell, scripts) {
  scripts.forEach((script, index) => folder.write(`${index}.sh`, script));
  const { stdout } = folder.exec(shell, [HARNESS, ...scripts.map((_, index) => `${index}.sh`)]);
  return stdout
    .split(/^script .*\n/m)
    .slice(1)
    .map((section) => {
      const lines = (start) =>
        section
          .split('\n')
          .filter((line) => line.startsWith(start))
          .sort();
      return {
        passes: lines('passes').length > 0,
        calls: lines('called'),
        survived: lines('survived'),
      };
    });
}

/** Throws where the shells contradict the linter. Returns what they made of the body. */
function judge({ program: tree, quoting }, options) {
  const { body, correct, fault } = write(tree);
  const script = QUOTINGS[quoting](body);
  const findings = lint(script, options);
  const repaired = fix(script, options);
  const isRepaired = repaired !== script && lint(repaired, options).length === 0;
  let isHarmful = false;
  for (const shell of ['dash', 'bash']) {
    const scripts = [script, ...(repaired === script ? [] : [repaired])];
    const [before, after = before] = execute(shell, scripts);
    if (!fault) {
      expect({ script, passes: before.passes, survived: before.survived, findings }).toEqual({
        script,
        passes: true,
        survived: [],
        findings: [],
      });
      continue;
    }
    // What a here-doc swallows is never called, so it cannot be made to fail.
    const losesCalls =
      fault === 'heredoc' &&
      execute(shell, [QUOTINGS[quoting](correct)])[0].calls.length > before.calls.length;
    isHarmful ||= before.survived.length > 0 || losesCalls;
    expect({ repaired, passes: after.passes, calls: after.calls }).toEqual({
      repaired,
      passes: before.passes,
      calls: before.calls,
    });
    if (isRepaired) {
      expect({ repaired, survived: after.survived }).toEqual({ repaired, survived: [] });
    }
  }
  if (isHarmful) {
    expect({ script, rules: findings.map(({ rule }) => rule) }).toEqual({
      script,
      rules: expect.arrayContaining([fault]),
    });
  }
  expect(fix(repaired, options)).toBe(repaired);
  return { script, fault, isHarmful, isRepaired };
}

/** With CHAINLINT_GIT set to a checkout, scores chainlint.pl on the same bodies. */
function scoreChainlintPl(verdicts) {
  const score = { misses: 0, falseAlarms: 0, compatStricter: 0 };
  const perl = join(process.env.CHAINLINT_GIT, 't/chainlint.pl');
  for (let start = 0; start < verdicts.length; start += 1000) {
    const batch = verdicts.slice(start, start + 1000);
    batch.forEach(({ script }, index) => folder.write(`pl-${index}.sh`, script));
    const { stdout } = folder.exec('perl', [perl, ...batch.map((_, index) => `pl-${index}.sh`)]);
    batch.forEach(({ script, fault, isHarmful }, index) => {
      const isReported = stdout.includes(`# chainlint: pl-${index}.sh\n`);
      if (isHarmful && !isReported) score.misses++;
      if (!fault && isReported) score.falseAlarms++;
      if (!isReported && lint(script, { compat: true }).length > 0) score.compatStricter++;
    });
  }
  return score;
}

test(
  'dash and bash agree with every verdict and every repair',
  () => {
    const verdicts = [];
    fc.assert(
      fc.property(sample, (each) => void verdicts.push(judge(each, { disable: DATA_RULES }))),
      { ...runParameters(QUICK_SAMPLES.length), examples: QUICK_SAMPLES.map((each) => [each]) },
    );
    const harmful = verdicts.filter(({ isHarmful }) => isHarmful);
    // A command whose complaints are silenced may be meant to fail, and gets no repair.
    const repairable = harmful.filter(
      ({ fault, script }) => fault !== 'heredoc' && !script.includes('2>&1'),
    );
    const repaired = repairable.filter(({ isRepaired }) => isRepaired).length;
    expect(new Set(harmful.map(({ fault }) => fault))).toEqual(
      new Set(['amp', 'loop', 'mask', 'background', 'heredoc']),
    );
    // Also left are `a && b &` on one line, `check || break`, and a negation whose output is captured.
    expect(repaired / repairable.length).toBeGreaterThan(0.75);
    tellIfLong({
      bodies: verdicts.length,
      correct: verdicts.filter(({ fault }) => !fault).length,
      harmful: harmful.length,
      repairable: repairable.length,
      repaired,
      chainlintPl: process.env.CHAINLINT_GIT && scoreChainlintPl(verdicts),
    });
  },
  NO_TIMEOUT,
);

test.each(['amp', 'loop', 'mask', 'background', 'heredoc'])(
  'the quick run fails without the %s rule',
  (rule) => {
    const faulty = QUICK_SAMPLES.filter((each) => write(each.program).fault === rule);
    expect(() => faulty.forEach((each) => judge(each, { disable: [rule, ...DATA_RULES] }))).toThrow(
      /ArrayContaining/,
    );
  },
);
