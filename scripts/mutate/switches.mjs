// Puts each early exit of a source file behind a switch.
import ts from 'typescript';

/**
 * Returns the text with `&& mutation.takes(N)` after each guard and each operand of its `||`, and
 * `mutation.step()` in each loop. `register` gets the place of a switch, and gives its N or null.
 */
export function withSwitches(path, text, register) {
  const source = ts.createSourceFile(path, text, ts.ScriptTarget.Latest);
  const insertions = [];
  // Outer nodes come first, so they open first and close last.
  const wrap = (node, before, after) => {
    insertions.push([node.getStart(source), before]);
    insertions.unshift([node.end, after]);
  };

  function addSwitch(node, kind) {
    const { line } = source.getLineAndCharacterOfPosition(node.getStart(source));
    const code = node.getText(source).replace(/\s+/g, ' ');
    const number = register({ path, line: line + 1, code, ...kind });
    if (number !== null) wrap(node, '((', `) && mutation.takes(${number}))`);
  }

  function visit(node) {
    if (ts.isIfStatement(node) && leaves(node.thenStatement)) {
      const operands = operandsOf(node.expression);
      addSwitch(node.expression, { isGuard: true, isCondition: operands.length === 1 });
      if (operands.length > 1) for (const each of operands) addSwitch(each, { isCondition: true });
    } else if (ts.isIterationStatement(node, false)) {
      wrap(node.statement, '{ mutation.step(); ', ' }');
    }
    ts.forEachChild(node, visit);
  }

  visit(source);
  return insert(text, insertions);
}

function leaves(statement) {
  if (ts.isBlock(statement)) return statement.statements.some(leaves);
  return (
    ts.isReturnStatement(statement) ||
    ts.isContinueStatement(statement) ||
    ts.isBreakStatement(statement)
  );
}

function operandsOf(node) {
  const isOr = ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.BarBarToken;
  return isOr ? [...operandsOf(node.left), ...operandsOf(node.right)] : [node];
}

function insert(text, insertions) {
  let result = '';
  let done = 0;
  for (const [offset, added] of insertions.toSorted(([a], [b]) => a - b)) {
    result += text.slice(done, offset) + added;
    done = offset;
  }
  return result + text.slice(done);
}
