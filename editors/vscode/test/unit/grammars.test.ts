// In each case, the text between « and » must have the scope as its innermost.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { scopesOf } from "./textmate.ts";

const CASES: Record<string, [text: string, scope: string][]> = {
  "source.s2": [
    ["«#!/usr/bin/env s2sh»\nvar a;", "comment.line"],
    ["a «// it's {»\nb", "comment.line"],
    ["/* a\n«b» */", "comment.block"],
    ["/* a */ «var» b", "storage.type"],
    ["'a«\\'»b'", "constant.character.escape"],
    ['"a\n«// b»"', "string.quoted.double"],
    ["<<<END\n«don't { if»\nEND", "string.unquoted.heredoc"],
    ["<<<:X hereX; «if»(a) b", "keyword.control"],
    ['<<<"$.*" a "$.*" + «1»', "constant.numeric"],
    ["{{{ «if }» }}}", "string.unquoted.heredoc"],
    ["«0x_ff» + «0b1_0» + «0o17» + «1_000.5»", "constant.numeric"],
    ["«a1» + «$if» + «ifé» + «🎉if»", "variable.other"],
    ["a.«if» + 2.«b»", "variable.other.property"],
    ["const «f» = proc(a) {}; «g»(1); a.«h»()", "entity.name.function"],
    ["typeinfo(«isdeclared» a)", "support.constant"],
    ["«this».a + «argv».#", "variable.language"],
  ],
  "source.whcl": [
    ["  «# it's»\necho a; «# b»", "comment.line"],
    ["echo # «$a»", "variable.other"],
    ["echo a «// it's {»", "comment.line"],
    ["echo /* a\n«b» */", "comment.block"],
    ["«if» {$a} { «return» } «else» { echo [«catch» {}] }", "keyword.control"],
    ["echo «if» «return» «a-1»", "meta.word"],
    ["«if-ready» 1; echo [«my-proc» 2]", "entity.name.function"],
    ["echo $a[«if»]", "meta.word"],
    ["proc -xsym «greet» {a b} {}", "entity.name.function"],
    ["proc greet {«a b»} {\n}", "variable.parameter"],
    ["proc «-xsym» f {} {}; f «-v»", "constant.other.option"],
    ["decl «a-b» 1; set «a-b» «$c-d»; «e».f", "variable.other"],
    ["decl a «array» 1", "keyword.other"],
    ["echo «-3» «0b_10» «1.5»", "constant.numeric"],
    ['echo "«$a [b]»"', "string.quoted.double"],
    ["echo <<<END\n«don't»\nEND {{{«it's»}}}", "string.unquoted.heredoc"],
    ["echo «$true» «__LINE»", "constant.language"],
  ],
  "source.smile": [
    ["«-----»\n«=====» a «// b»", "comment.line"],
    ["a «----» b «===» c «..» d", "keyword.operator"],
    ["«if-ready?» «x'» «do!»", "meta.name"],
    ["x' + «'a'» + «'\\n'»", "string.quoted.single"],
    ["«1»..«20» «0xFFs» «1.5f» «.5» «1_000»", "constant.numeric"],
    ['"a {«1» + b} c"', "constant.numeric"],
    ['"a {b} «c»" + "{{«d»}}"', "string.quoted.double"],
    ['"unclosed {a\n«if» a', "keyword.control"],
    ['"" «if» a', "keyword.control"],
    ['"""a\n«"if"» """', "string.quoted.triple"],
    ["''«a {b} \\»'' + '''\n«''c» '''", "string.quoted.other.raw"],
    ['«#/a\\/["]/i»', "string.regexp"],
    ['«#include» "stdio"', "keyword.control.directive"],
    ["#syntax «STMT»: [twice [«EXPR»+ x ,]] => `[a @x]", "entity.name.type"],
    ["«twice» = |a b| a", "entity.name.function"],
    ["|«a» «b»| a", "variable.parameter"],
    ["[«$scope» [a]]", "support.function"],
  ],
  "source.skripty": [
    ["print {a} «# it's \"»", "comment.line"],
    ['print "«a # b»"', "string.quoted.double"],
    ['print "a«\\"»b"', "constant.character.escape"],
    ['print "unclosed\nprint «{a b}»', "variable.other"],
    ['if {a} is "#"«:» # b', "punctuation.section.block"],
    ['  «print» "a:"', "keyword.control"],
  ],
  "text.html.markdown": [
    ["```s2\n«var» a;\n«const» b;\n```", "storage.type.s2"],
    ["``` WHCL\n«decl» a 1\n```", "storage.type.whcl"],
    ["~~~smile title\n«var» a\n~~~", "storage.type.smile"],
    ["```skripty\nprint «{a}»\n```", "variable.other.skripty"],
    ["- item\n\n  ```s2\n  «var» a;\n  ```", "storage.type.s2"],
    ["> ```s2\n> «var» a;\n> ```", "storage.type.s2"],
    ['```s2\n"unclosed\n```\n# «Title»', "entity.name.section.markdown"],
    ["```s2x\n«var» a;\n```", "markup.fenced_code"],
    ["````\n```s2\n«var» a;\n```\n````", "markup.fenced_code"],
  ],
};

for (const [grammar, cases] of Object.entries(CASES)) {
  describe(grammar, () => {
    for (const [marked, scope] of cases) {
      test(`${JSON.stringify(marked)} is ${scope}`, async () => {
        const parts = marked.split(/[«»]/);
        const isMarked = parts.flatMap((part, index) => Array<boolean>(part.length).fill(index % 2 === 1));
        const scopes = await scopesOf(grammar, parts.join(""));
        const found = scopes.filter((_, index) => isMarked[index]).map((stack) => stack.at(-1)?.slice(0, scope.length));
        assert.deepEqual([...new Set(found)], [scope]);
      });
    }
  });
}
