"""Answers the tests of this package. Each line in is [request, source] in JSON, and each line out a string."""
import ast
import hashlib
import io
import json
import os
import sys
import tokenize
import warnings


def tree(source):
    """Returns a hash of the syntax tree, or "" if there is none."""
    try:
        return hashlib.sha1(ast.dump(ast.parse(source)).encode("utf-8", "replace")).hexdigest()
    except (SyntaxError, ValueError):
        return ""


def restyle(source):
    """Formats in another style: blocks two spaces deep, no space after a comma, and an argument on each line."""
    lines = io.StringIO(source).readlines()
    out, brackets = [], []
    depth, end, starts_statement = 0, (1, 0), True
    tokens = list(tokenize.generate_tokens(io.StringIO(source).readline))
    for before, token in zip(tokens[:1] + tokens, tokens):
        if token.type in (tokenize.INDENT, tokenize.DEDENT):
            depth += 1 if token.type == tokenize.INDENT else -1
            continue
        if token.type == tokenize.ENDMARKER:
            break
        gap = lines[token.start[0] - 1][end[1] if end[0] == token.start[0] else 0 : token.start[1]]
        if end[0] < token.start[0] and not out[-1].endswith("\n"):
            gap = " \\\n" + gap
        is_code = token.type not in (tokenize.NL, tokenize.NEWLINE, tokenize.COMMENT)
        if is_code and starts_statement:
            gap = "  " * depth
        elif is_code and before.string == "," and before.type == tokenize.OP:
            gap = "\n" + "  " * (depth + 2) if brackets and len(token.line) > 70 else ""
        if token.type == tokenize.OP and token.string in "([{":
            brackets.append(token.string)
        elif token.type == tokenize.OP and token.string in ")]}":
            brackets.pop()
        starts_statement = token.type == tokenize.NEWLINE or starts_statement and not is_code
        out.append(gap + token.string)
        end = token.end
    return "".join(out)


def library(_):
    return os.path.dirname(os.__file__)


warnings.simplefilter("ignore")
for line in sys.stdin.buffer:
    request, text = json.loads(line)
    print(json.dumps(globals()[request](text)), flush=True)
