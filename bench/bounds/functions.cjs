// @ts-check
// Prints the outermost named functions of the TypeScript and JavaScript files that standard input names.
const fs = require("node:fs");
const ts = require("typescript");

/**
 * A value is a function also where a call wraps one, as in memo(() => {}).
 * @param {ts.Node | undefined} value
 * @returns {boolean}
 */
function isFunction(value) {
  if (value && ts.isCallExpression(value) && !ts.isCallExpression(value.expression)) {
    return isFunction(value.arguments[0]);
  }
  return value !== undefined && (ts.isArrowFunction(value) || ts.isFunctionExpression(value));
}

/**
 * @param {ts.Node} node
 * @returns {ts.Node | undefined} What names the node, if it is a function.
 */
function nameOf(node) {
  if (ts.isConstructorDeclaration(node)) {
    return node.body && node.getChildren().find((child) => child.kind === ts.SyntaxKind.ConstructorKeyword);
  }
  if (ts.isFunctionDeclaration(node) || ts.isMethodDeclaration(node) || ts.isAccessor(node)) {
    return node.body && node.name;
  }
  if (ts.isVariableDeclaration(node) || ts.isPropertyDeclaration(node) || ts.isPropertyAssignment(node)) {
    return isFunction(node.initializer) ? node.name : undefined;
  }
  return undefined;
}

for (const path of fs.readFileSync(0, "utf8").split("\n").filter(Boolean)) {
  const file = ts.createSourceFile(path, fs.readFileSync(path, "utf8"), ts.ScriptTarget.Latest, true);
  const lineOf = (/** @type {number} */ offset) => file.getLineAndCharacterOfPosition(offset).line + 1;
  const visit = (/** @type {ts.Node} */ node) => {
    const name = nameOf(node);
    if (name === undefined) {
      ts.forEachChild(node, visit);
    } else if (/^[#$\w]+$/.test(name.getText())) {
      const found = { path, name: name.getText().replace("#", ""), top: lineOf(node.getStart()), line: lineOf(name.getStart()), end: lineOf(node.end) };
      console.log(JSON.stringify(found));
    }
  };
  visit(file);
}
