// What a result rests on besides the script: each question about other files, with its answer.
import { dirname } from 'node:path';
import type { LibraryText, Neighbours } from '../../lint/neighbours';
import { digestOf } from '../../support/digest';
import { memoize } from '../../support/memoize';

/**
 * The questions about one file, as the scripts of one directory see it. What is worked out from a
 * library is kept for the next script, which then asks nothing; so scripts share these.
 */
export interface Questions {
  /** By the method of `Neighbours` and its arguments, as JSON. */
  readonly answers: Map<string, string>;
  /** Those about the files in the answers. */
  readonly further: Set<Questions>;
}

/** For a question that got two answers, as a file changed in between. No later answer equals it. */
const UNSETTLED = '';
/** In place of a file's path. */
const WHOLE_DIRECTORY = '';

/** Passes questions on, and keeps them. */
export class QuestionLog {
  /** Logs a call of any method. */
  readonly neighbours: Neighbours;
  private readonly byFile = new Map<string, Questions>();
  /** The paths of all the files in answers. */
  private readonly libraries = new Set<string>();
  /** Those that name no file, and so may matter to any. */
  private readonly general = noQuestions();
  private script = { path: '', questions: noQuestions() };

  constructor(private readonly source: Neighbours) {
    this.neighbours = new Proxy(source, {
      get:
        (_, method: string) =>
        (...args: unknown[]) =>
          this.ask(method, args),
    });
  }

  /** Call this before each check. What it returns fills as the check goes on. */
  startScript(path: string): Questions {
    const directory = dirname(path);
    const questions = this.about(path, directory);
    questions.further.add(this.general).add(this.about(WHOLE_DIRECTORY, directory));
    this.script = { path, questions };
    return questions;
  }

  private ask(method: string, args: readonly unknown[]): unknown {
    const answer = callMethod(this.source, method, args);
    const { digest, files } = summarize(answer);
    // As in `resolve(reference, library, script)`: the file in question, and for whom.
    const paths = args.filter((each) => this.isKnownPath(each));
    const directory = dirname(paths.at(-1) ?? this.script.path);
    const questions = paths.length > 0 ? this.reach(paths[0], directory) : this.general;
    const { answers, further } = questions;
    const call = JSON.stringify([method, args]);
    if (answers.get(call) === digest) return answer;
    answers.set(call, answers.has(call) ? UNSETTLED : digest);
    for (const { path } of files) {
      this.libraries.add(path);
      further.add(this.about(path, directory));
    }
    return answer;
  }

  private isKnownPath(argument: unknown): argument is string {
    return argument === this.script.path || this.libraries.has(argument as string);
  }

  /** Where no answer for this directory has led to the file, any of its scripts may rest on it. */
  private reach(path: string, directory: string): Questions {
    const isNew = !this.byFile.has(keyOf(path, directory));
    const questions = this.about(path, directory);
    if (isNew) this.about(WHOLE_DIRECTORY, directory).further.add(questions);
    this.script.questions.further.add(questions);
    return questions;
  }

  private about(path: string, directory: string): Questions {
    const key = keyOf(path, directory);
    let questions = this.byFile.get(key);
    if (!questions) {
      questions = noQuestions();
      this.byFile.set(key, questions);
      // A library also asks for itself, whoever loads it.
      if (this.libraries.has(path)) questions.further.add(this.about(path, dirname(path)));
    }
    return questions;
  }
}

function keyOf(path: string, directory: string): string {
  return `${path}\0${directory}`;
}

/** Asks logged questions again, each once. */
export class QuestionReplay {
  /** Of the files in the answers so far, by path. */
  readonly texts = new Map<string, string>();
  private readonly verdicts = new Map<Questions, boolean>();

  constructor(private readonly neighbours: Neighbours) {}

  /** Whether these, and all that they lead to, get their old answers. */
  confirms(first: Questions): boolean {
    const reachedFrom = new Map<Questions, Questions | undefined>([[first, undefined]]);
    // A map's iterator also yields what is added on the way.
    for (const questions of reachedFrom.keys()) {
      if (this.verdicts.get(questions) === true) continue;
      if (this.verdicts.has(questions) || !this.getSameAnswers(questions)) {
        for (let each: Questions | undefined = questions; each; each = reachedFrom.get(each)) {
          this.verdicts.set(each, false);
        }
        return false;
      }
      for (const next of questions.further) {
        if (!reachedFrom.has(next)) reachedFrom.set(next, questions);
      }
    }
    for (const questions of reachedFrom.keys()) this.verdicts.set(questions, true);
    return true;
  }

  private readonly getSameAnswers = memoize(({ answers }: Questions): boolean => {
    for (const [call, before] of answers) {
      const [method, args] = JSON.parse(call) as [string, unknown[]];
      const { digest, files } = summarize(callMethod(this.neighbours, method, args));
      if (digest !== before) return false;
      for (const { path, text } of files) this.texts.set(path, text);
    }
    return true;
  });
}

function noQuestions(): Questions {
  return { answers: new Map(), further: new Set() };
}

function callMethod(neighbours: Neighbours, method: string, args: readonly unknown[]): unknown {
  type Methods = Record<string, (...args: readonly unknown[]) => unknown>;
  return (neighbours as unknown as Methods)[method](...args);
}

interface Summary {
  /** Short, and the same for equal answers only. */
  readonly digest: string;
  readonly files: readonly LibraryText[];
}

function summarize(answer: unknown): Summary {
  const isObject = typeof answer === 'object' && answer !== null;
  return isObject ? summarizeObject(answer) : { digest: JSON.stringify([answer]), files: [] };
}

const summarizeObject = memoize((answer: object): Summary => {
  const files: LibraryText[] = [];
  const json = JSON.stringify(answer, (_, value: unknown) => {
    if (value instanceof Set || value instanceof Map) return [...value] as unknown[];
    if (!isFile(value)) return value;
    files.push(value);
    return { ...value, text: digestOfText(value) };
  });
  return { digest: json.length > SHORT_ANSWER ? digestOf(json) : json, files };
});

/** One that is no longer than its digest would be. */
const SHORT_ANSWER = 64;

function isFile(value: unknown): value is LibraryText {
  const { path, text } = (value ?? {}) as Partial<LibraryText>;
  return typeof path === 'string' && typeof text === 'string';
}

const digestOfText = memoize(({ text }: LibraryText) => digestOf(text));
