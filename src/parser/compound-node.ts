import type { Source } from '../lexer/source';
import { NONE } from '../lexer/tokens';
import type { CompoundCommand, CompoundNode, FunctionDefinition } from './tree';

/** All compound commands and functions get every field, as V8 is slow to tell seven shapes apart. */
export function compoundNode<Node extends CompoundCommand | FunctionDefinition>(
  source: Source,
  start: number,
  end: number,
  own: Omit<Node, keyof CompoundNode> & { readonly words?: CompoundNode['words'] },
): Node {
  // prettier-ignore
  const node = {
    type: '', start, end, redirects: NONE, source, name: '', nameStart: -1, nameEnd: -1, assignments: NONE, specialWords: NONE,
    words: NONE, body: null, branches: NONE, keyword: '', condition: null, closed: false, arms: NONE, functionName: '', title: null,
  };
  return Object.assign(node, own) as unknown as Node;
}
