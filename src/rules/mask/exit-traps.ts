// An `EXIT` trap that ends in `exit 0`, whatever the script has come to.
import { textOf } from '../../lexer/source';
import { trapOf } from '../../model/commands/quoted-code';
import { functionsOf, type Functions } from '../../model/names/functions';
import { listRunsInSubshell } from '../../model/scope';
import { perFile, type ScriptFile } from '../../model/script-file';
import { mayExit } from '../../model/status/exits';
import type { Place } from '../../model/status/trace';
import { goesByExitStatus } from '../../model/status/verdict';
import { commandsIn, soleCommand } from '../../parser/traverse';
import type { Command, List } from '../../parser/tree';
import { isInBranch } from '../intent/checks';
import { printsVerdicts } from '../intent/messages';
import { reportAt, type Report } from '../rule';

/** `frob || exit 1`, or an `exit 1` within three lines of a test of `$?`, a `!` or a `||`. */
const EXITS_ON_FAILURE = /(?:\|\||\$\?|\bif !)(?:.{0,200}\n){0,3}.{0,200}\bexit\s+[1-9]/;
const LEAVES = /^(?:return|exec)\b|^kill\b.*\$\$/;
const MESSAGE = "an EXIT trap that ends in 'exit 0' hides every failure; leave the 'exit' out";

/** At the `exit 0` if a function of the same file has it, and else at the `trap`. */
export function checkExitTrap(place: Place): Report | undefined {
  const { statement, file } = place;
  const trap = lastExitTrap(file);
  const handler = trap === statement.links[0].simple && trapOf(trap).handler;
  const exit = handler && closingSuccess(handler, functionsOf(file));
  if (!exit || isInBranch(place) || listRunsInSubshell(place) || hasNothingToHide(file)) return;
  return reportAt(exit.source === trap.source ? exit : trap, MESSAGE);
}

/** An earlier one is replaced or taken away before the script ends. */
const lastExitTrap = perFile(({ script }) =>
  script.switches.findLast((each) => each.name === 'trap' && trapOf(each).signals.includes('EXIT')),
);

/** The `exit 0` that some code ends in, if it has no other way out. */
function closingSuccess(
  list: List,
  functions: Functions,
  seen = new Set<List>(),
): Command | undefined {
  const end = list.statements.at(-1);
  const command = end?.links.length === 1 && soleCommand(end.last);
  const earlier = commandsIn(list.statements.slice(0, -1));
  const leavesEarlier = earlier.some((each) => LEAVES.test(textOf(each)));
  if (!command || seen.has(list) || leavesEarlier || mayExit(earlier, functions)) return;
  const body = command.type === 'group' ? command.body : functions.find(command.name)?.body;
  if (body) return closingSuccess(body, functions, seen.add(list));
  return /^exit\s+0$/.test(textOf(command)) ? command : undefined;
}

/** A script that judges no command by `exit`, such as a mock server or a tool, or that prints its verdicts. */
function hasNothingToHide(file: ScriptFile): boolean {
  const judgesNothing = goesByExitStatus(file) && !EXITS_ON_FAILURE.test(file.text);
  return printsVerdicts(file) || judgesNothing || file.hasExpectedOutput();
}
