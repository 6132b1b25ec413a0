// What a result rests on besides the script: each question about other files, with its answer.
import type { Reference } from '../../model/script-file';
import type { LibraryText, Neighbours } from '../../lint/neighbours';
import { digestOf } from '../../support/digest';
import { memoize } from '../../support/memoize';

export interface Question {
  /** The method of `Neighbours` and its arguments, as JSON. */
  readonly call: string;
  readonly answer: string;
}

type Method = keyof Neighbours;
type Answer = ReturnType<Neighbours[Method]>;

/** Passes questions on, and keeps them. */
export class QuestionLog implements Neighbours {
  /** By the file that a question was about, with the files in each answer. */
  private readonly asked = new Map<string, Map<string, [Question, readonly LibraryText[]]>>();

  constructor(private readonly neighbours: Neighbours) {}

  /**
   * What is worked out from a library is kept for the next script, which then asks nothing. So a
   * script rests on its own questions, and on all that were ever asked about a file that it reaches.
   */
  questionsBehind(script: string): Question[] {
    const questions: Question[] = [];
    const paths = new Set([script]);
    // A set's iterator also yields what is added on the way.
    for (const path of paths) {
      for (const [question, files] of this.asked.get(path)?.values() ?? []) {
        questions.push(question);
        for (const file of files) paths.add(file.path);
      }
    }
    return questions;
  }

  resolve(reference: Reference, fromPath: string, scriptPath: string): readonly LibraryText[] {
    return this.ask(fromPath, 'resolve', reference, fromPath, scriptPath);
  }

  isBuilt(reference: Reference, scriptPath: string): boolean {
    return this.ask(scriptPath, 'isBuilt', reference, scriptPath);
  }

  isSetByBuild(variable: string, scriptPath: string): boolean {
    return this.ask(scriptPath, 'isSetByBuild', variable, scriptPath);
  }

  belongsToSuite(libraryPath: string, scriptPath: string): boolean {
    return this.ask(scriptPath, 'belongsToSuite', libraryPath, scriptPath);
  }

  scriptsThatSource(path: string): readonly LibraryText[] {
    return this.ask(path, 'scriptsThatSource', path);
  }

  runnersOf(path: string): readonly LibraryText[] {
    return this.ask(path, 'runnersOf', path);
  }

  withCallers(path: string, withSharness: boolean): readonly LibraryText[] {
    return this.ask(path, 'withCallers', path, withSharness);
  }

  isLoadedByBats(path: string): boolean {
    return this.ask(path, 'isLoadedByBats', path);
  }

  isSourcedNearby(path: string): boolean {
    return this.ask(path, 'isSourcedNearby', path);
  }

  hasTestsBeside(path: string, testFunctions: readonly string[]): boolean {
    return this.ask(path, 'hasTestsBeside', path, testFunctions);
  }

  private ask<Name extends Method>(
    about: string,
    method: Name,
    ...args: Parameters<Neighbours[Name]>
  ): ReturnType<Neighbours[Name]> {
    const answer = put(this.neighbours, method, args);
    const question = { call: JSON.stringify([method, args]), answer: describe(answer) };
    const known = this.asked.get(about) ?? new Map<string, [Question, readonly LibraryText[]]>();
    const key = question.call + question.answer;
    if (!known.has(key)) known.set(key, [question, typeof answer === 'boolean' ? [] : answer]);
    this.asked.set(about, known);
    return answer as ReturnType<Neighbours[Name]>;
  }
}

/** Asks old questions again, each once. */
export class SecondLook {
  private readonly answers = new Map<string, string>();
  /** Of the files in the answers so far, by path. */
  readonly texts = new Map<string, string>();

  constructor(private readonly neighbours: Neighbours) {}

  confirms({ call, answer }: Question): boolean {
    const today = this.answers.get(call) ?? this.ask(call);
    this.answers.set(call, today);
    return today === answer;
  }

  private ask(call: string): string {
    const answer = put(this.neighbours, ...(JSON.parse(call) as [Method, unknown[]]));
    if (typeof answer !== 'boolean') {
      for (const { path, text } of answer) this.texts.set(path, text);
    }
    return describe(answer);
  }
}

function put(neighbours: Neighbours, method: Method, args: readonly unknown[]): Answer {
  return (neighbours[method] as (...args: readonly unknown[]) => Answer)(...args);
}

function describe(answer: Answer): string {
  return typeof answer === 'boolean' ? String(answer) : answer.map(digestOfFile).join();
}

const digestOfFile = memoize(({ path, text }: LibraryText) => digestOf(`${path}\0${text}`));
