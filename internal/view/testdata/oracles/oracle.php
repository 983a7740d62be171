<?php
// Each line in is [extension, source] in JSON. Each line out is a hash of the tokens, or "" if they do not parse.

function tokens(string $source): array
{
    $all = [];
    foreach (PhpToken::tokenize($source, TOKEN_PARSE) as $token) {
        if ($token->isIgnorable()) {
            continue;
        }
        if ($token->is([')', ']']) && end($all) === [ord(','), ',']) {
            array_pop($all);
        }
        $isString = $token->is(T_CONSTANT_ENCAPSED_STRING);
        $all[] = [$token->id, $isString ? bin2hex(eval("return $token->text;")) : $token->text];
    }
    return $all;
}

error_reporting(E_ERROR);
while ($line = fgets(STDIN)) {
    try {
        echo json_encode(sha1(serialize(tokens(json_decode($line)[1])))), "\n";
    } catch (CompileError) {
        echo "\"\"\n";
    }
}
