import * as failures from '../../rules/intent/failures';
import type { Link, List } from '../../parser/tree';
import { functionsOf } from '../names/functions';
import type { ScriptFile } from '../script-file';

export const failsOnPurpose = (link: Link, file: ScriptFile): boolean =>
  failures.failsOnPurpose(link, functionsOf(file));
export const endsInFailure = (list: List, file: ScriptFile): boolean =>
  failures.endsInFailure(list, functionsOf(file));
