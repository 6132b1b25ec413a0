// A report holds its whole script until the run ends, and V8 lets its heap grow to four times what
// it holds. So in a large run reports wait packed, and their texts stay so until they are shown.
import { textOfReport, type FileReport } from '../report/model';
import { pack, unpack, type Packed } from '../support/packed';
import type { Outcome } from './job';

export interface HeldOutcome {
  readonly outcome: Outcome;
  /** Takes the place of the outcome's own. */
  readonly report?: { readonly text: Packed<string>; readonly rest: Packed<FileReport> };
}

export function holdPacked(outcome: Outcome): HeldOutcome {
  const { report } = outcome;
  if (!report?.text) return { outcome };
  return {
    outcome: { ...outcome, report: null },
    report: { text: pack(textOfReport(report)), rest: pack<FileReport>({ ...report, text: '' }) },
  };
}

export function release({ outcome, report }: HeldOutcome): Outcome {
  return report ? { ...outcome, report: { ...unpack(report.rest), text: report.text } } : outcome;
}
