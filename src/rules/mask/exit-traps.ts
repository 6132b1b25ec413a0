// An `EXIT` trap that ends in `exit 0`, whatever the script has come to.
import { textOf, type Span } from '../../lexer/source';
import { functionsOf, type Functions } from '../../model/names/functions';
import { perFile, type ScriptFile } from '../../model/script-file';
import { mayExit } from '../../model/status/exits';
import type { Place } from '../../model/status/trace';
import { trapOf } from '../../model/status/traps';
import { goesByExitStatus } from '../../model/status/verdict';
import { listRunsInSubshell } from '../../model/surroundings';
import { commandsIn, soleCommand } from '../../parser/traverse';
import type { List, SimpleCommand } from '../../parser/tree';
import { isInBranch } from '../intent/checks';
import { printsVerdicts } from '../intent/printed-verdicts';

/** `frob || exit 1`, or an `exit 1` within three lines of a test of `$?`, a `!` or a `||`. */
const EXITS_ON_FAILURE = /(?:\|\||\$\?|\bif !)(?:.{0,200}\n){0,3}.{0,200}\bexit\s+[1-9]/;
const LEAVES = /^(?:return|exec)\b|^kill\b.*\$\$/;

/** The `exit 0` if a function of the same file has it, and else the `trap`. */
export function maskingExitAt(place: Place): Span | undefined {
  const { statement, unit } = place;
  const trap = lastExitTrap(unit.file);
  if (trap !== statement.links[0].simple) return;
  const { handler } = trapOf(trap);
  const exit = handler && closingSuccess(handler, functionsOf(unit.file));
  if (!exit || isInBranch(place) || listRunsInSubshell(place) || hasNothingToHide(unit.file)) {
    return;
  }
  return exit.source === trap.source ? exit : trap;
}

/** An earlier one is replaced or taken away before the script ends. */
const lastExitTrap = perFile(({ script }: ScriptFile) =>
  script.switches.findLast((each) => each.name === 'trap' && trapOf(each).signals.includes('EXIT')),
);

/** The `exit 0` that some code ends in, if it has no other way out. */
function closingSuccess(
  list: List,
  functions: Functions,
  seen = new Set<List>(),
): SimpleCommand | undefined {
  const last = list.statements.at(-1);
  const command = last?.links.length === 1 ? soleCommand(last.links[0]) : null;
  const earlier = commandsIn(list.statements.slice(0, -1));
  const leavesEarlier = earlier.some((each) => each.type === 'simple' && LEAVES.test(textOf(each)));
  if (seen.has(list) || leavesEarlier || mayExit(earlier, functions)) return;
  if (command?.type === 'group') return closingSuccess(command.body, functions, seen);
  if (command?.type !== 'simple') return;
  const body = functions.find(command.name)?.definition.body;
  if (body) return closingSuccess(body, functions, seen.add(list));
  return /^exit\s+0$/.test(textOf(command)) ? command : undefined;
}

/** A script that judges no command by `exit`, such as a mock server or a tool, or that prints its verdicts. */
function hasNothingToHide(file: ScriptFile): boolean {
  return (
    printsVerdicts(file) ||
    (goesByExitStatus(file) && !EXITS_ON_FAILURE.test(file.lines.text)) ||
    file.hasExpectedOutput()
  );
}
