"""Print the outermost functions of the Python files that standard input names."""
import ast
import json
import pathlib
import sys


def visit(path: str, node: ast.AST) -> None:
    if isinstance(node, (ast.FunctionDef, ast.AsyncFunctionDef)):
        top = min(part.lineno for part in [node, *node.decorator_list])
        print(json.dumps({"path": path, "name": node.name, "top": top, "line": node.lineno, "end": node.end_lineno}))
        return
    for child in ast.iter_child_nodes(node):
        visit(path, child)


for name in sys.stdin.read().splitlines():
    try:
        tree = ast.parse(pathlib.Path(name).read_bytes())
    except SyntaxError:
        continue
    visit(name, tree)
