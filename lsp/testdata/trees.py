"""Answers each line of input, a Python text as a JSON string, with the syntax trees of its statements but imports, or null."""
import ast
import json
import sys

for line in sys.stdin.buffer:
    try:
        statements = ast.parse(json.loads(line)).body
        trees = [ast.dump(s) for s in statements if not isinstance(s, (ast.Import, ast.ImportFrom))]
    except (SyntaxError, ValueError):
        trees = None
    print(json.dumps(trees), flush=True)
