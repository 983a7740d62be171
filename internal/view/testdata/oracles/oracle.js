// Each line in is [extension, source] in JSON. Each line out is a hash of the syntax tree, or "" if there is none.
const { createHash } = require("node:crypto");
const { createInterface } = require("node:readline");

// What the text of an element comes to is the compiler's to say. That is slow, so it says so once for each text.
const compiledTexts = new Map();
function compileText(text) {
  const ts = require("typescript");
  if (!compiledTexts.has(text)) {
    const compilerOptions = { jsx: ts.JsxEmit.React, target: ts.ScriptTarget.ESNext };
    compiledTexts.set(text, ts.transpileModule(`<a>${text}</a>`, { fileName: "a.tsx", compilerOptions }).outputText);
  }
  return compiledTexts.get(text);
}

function dumpScript(name, source) {
  const ts = require("typescript");
  const file = ts.createSourceFile(name, source, ts.ScriptTarget.Latest, true);
  if (file.parseDiagnostics.length > 0) return null;
  const dump = (node) => {
    if (ts.isParenthesizedExpression(node)) return dump(node.expression);
    if (ts.isParenthesizedTypeNode(node)) return dump(node.type);
    if (ts.isUnionTypeNode(node) && node.types.length === 1) return dump(node.types[0]);
    if (ts.isJsxText(node)) return compileText(node.text);
    const children = [];
    ts.forEachChild(node, (child) => {
      const isInList = node.statements || node.members;
      const isEmpty = isInList && (ts.isEmptyStatement(child) || ts.isSemicolonClassElement(child));
      const isNoText = ts.isJsxText(child) && compileText(child.text) === compileText("");
      if (!isEmpty && !isNoText) children.push(dump(child));
    });
    const flags = node.flags & (ts.NodeFlags.BlockScoped | ts.NodeFlags.OptionalChain);
    const text = ts.isSourceFile(node) ? "" : (node.rawText ?? node.text);
    return [node.kind, flags, text, node.operator, node.token, node.isTypeOnly, children];
  };
  return dump(file);
}

function dumpStyle(source) {
  const css = require("css-tree");
  let isValid = true;
  const tree = css.parse(source, { parseCustomProperty: true, onParseError: () => (isValid = false) });
  return isValid ? css.generate(tree) : null;
}

function dumpMarkdown(source) {
  const page = require("markdown-it")({ html: true }).render(source);
  const parts = page.replace(/<!--[^]*?-->/g, "").split(/(<pre[^]*?<\/pre>|<code>[^]*?<\/code>)/);
  return parts.map((part, i) => (i % 2 ? part : part.replace(/\s+/g, " ")));
}

createInterface({ input: process.stdin }).on("line", (line) => {
  const [extension, source] = JSON.parse(line);
  const dump = { ".css": dumpStyle, ".md": dumpMarkdown }[extension] ?? ((text) => dumpScript("a" + extension, text));
  const tree = dump(source);
  console.log(JSON.stringify(tree === null ? "" : createHash("sha1").update(JSON.stringify(tree)).digest("hex")));
});
