"""One program in six languages: ten-line functions, each of which calls the one before.

In s2 and whcl, every function reads `depth` from the call stack, and every tenth declares it anew.
"""

import re
from typing import NamedTuple


class Language(NamedTuple):
    extension: str
    prologue: str
    function: str
    epilogue: str
    wrapper: tuple[str, str]  # puts the whole file inside one function
    indent: str = "  "


LANGUAGES = {
    "s2": Language(
        "s2",
        "var depth = 0;\nconst step0 = proc(count, label){ return count + depth };\n",
        """const step{n} = proc(count, label){{
  var total = count * 2 + depth;
  const limit = {n};
  if(total > limit){{
    total = total - limit;
  }}
  print("step", label, total);
  var {local} = total % 7;
  return step{before}({local}, label);
}};
""",
        'step{n}(1, "start");\n',
        ("const main = proc(){\n", "};\nmain();\n"),
    ),
    "javascript": Language(
        "js",
        "var depth = 0;\nconst step0 = function(count, label){ return count + depth };\n",
        """const step{n} = function(count, label){{
  var total = count * 2 + depth;
  const limit = {n};
  if(total > limit){{
    total = total - limit;
  }}
  print("step", label, total);
  var {local} = total % 7;
  return step{before}({local}, label);
}};
""",
        'step{n}(1, "start");\n',
        ("const main = function(){\n", "};\nmain();\n"),
    ),
    "whcl": Language(
        "whcl",
        "decl depth 0\nproc -xsym step0 {count label} { return ($count + $depth) }\n",
        """proc -xsym step{n} {{count label}} {{
  decl total ($count * 2 + $depth)
  const limit {n}
  if {{$total > $limit}} {{
    set total ($total - $limit)
  }}
  echo "step" $label $total
  decl {local} ($total % 7)
  return [step{before} ${local} $label]
}}
""",
        'step{n} 1 "start"\n',
        ("proc -xsym main {} {\n", "}\nmain\n"),
    ),
    "tcl": Language(
        "tcl",
        "set depth 0\nproc step0 {count label} { return [expr {$count + $::depth}] }\n",
        """proc step{n} {{count label}} {{
    set total [expr {{$count * 2 + $::depth}}]
    set limit {n}
    if {{$total > $limit}} {{
        set total [expr {{$total - $limit}}]
    }}
    puts "step $label $total"
    set {local} [expr {{$total % 7}}]
    return [step{before} ${local} $label]
}}
""",
        'step{n} 1 "start"\n',
        ("proc main {} {\n", "}\nmain\n"),
    ),
    "smile": Language(
        "sm",
        '#include "stdio"\nvar level = 0\nvar step0 = |count label| count + level\n',
        """var step{n} = |count label| {{
  var total = count * 2 + level
  const limit = {n}
  if total > limit then {{
    total = total - limit
  }}
  [stdout.print "step" label total]
  var {local} = total mod 7
  [step{before} {local} label]
}}
""",
        '[step{n} 1 "start"]\n',
        ("var main = || {\n", "}\n[main]\n"),
    ),
    "skripty": Language(
        "sk",
        'set {label} to "start"\nset {step0} to "first"\n',
        """if {{step{before}}} is {{label}}:
  set {{total}} to "twice the count"
  set {{limit}} to "{n}"
  if {{total}} is {{limit}}:
    set {{total}} to {{limit}}
    print "over the limit"
  print {{total}}
  set {{{local}}} to {{total}}
  set {{step{n}}} to {{{local}}}
  print {{label}}
""",
        "print {{step{n}}}\n",
        ('if "main" is "main":\n', ""),
    ),
}


def program(language: str, lines: int, wrapped: bool = False) -> str:
    _, prologue, function, epilogue, (opening, closing), indent = LANGUAGES[language]
    count = lines // 10
    functions = (
        function.format(n=n, before=n - 1, local="rest" if n % 10 else "depth") for n in range(1, count + 1)
    )
    text = "".join(functions) + epilogue.format(n=count)
    if not wrapped:
        return prologue + text
    return prologue + opening + "".join(indent + line for line in text.splitlines(keepends=True)) + closing


def typing_spots(text: str) -> list[tuple[int, int]]:
    """The line and column after every word of the eighty lines in the middle, keywords and callees too."""
    lines = text.split("\n")
    middle = range(len(lines) // 2 - 40, len(lines) // 2 + 40)
    return [(line, word.end()) for line in middle for word in re.finditer(r"[a-z]\w*", lines[line])]
