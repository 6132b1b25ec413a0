import type { Source } from '../lexer/source';
import { NONE } from '../lexer/tokens';
import type { CompoundCommand, CompoundNode, FunctionDefinition } from './tree';

/** All compound commands and functions get every field, as V8 is slow to tell seven shapes apart. */
class BlankNode {
  readonly type = '';
  readonly name = '';
  readonly nameStart = -1;
  readonly nameEnd = -1;
  readonly assignments = NONE;
  readonly specialWords = NONE;
  readonly redirects = NONE;
  readonly words = NONE;
  readonly body = null;
  readonly branches = NONE;
  readonly keyword = '';
  readonly condition = null;
  readonly closed = false;
  readonly arms = NONE;
  readonly functionName = '';
  readonly title = null;

  constructor(
    readonly source: Source,
    readonly start: number,
    readonly end: number,
  ) {}
}

export function compoundNode<Node extends CompoundCommand | FunctionDefinition>(
  source: Source,
  start: number,
  end: number,
  own: Omit<Node, keyof CompoundNode> & { readonly words?: CompoundNode['words'] },
): Node {
  return Object.assign(new BlankNode(source, start, end), own);
}
