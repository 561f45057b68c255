"""The generated programs, each written alike in our dialects and in the peers' languages.

The chain is ten-line functions, each of which calls the one before. In s2 and whcl, every function reads
`depth` from the call stack, and every tenth declares it anew. The module is one object of nine-line
methods that call each other. The record is one object with many members, each of which is then read.
"""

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


class Template(NamedTuple):
    """`entry` and `use` are repeated, with `@` for a number, `^` for the one before and `~` for its half."""

    opening: str
    entry: str
    closing: str
    use: str = ""

    def filled(self, count: int) -> str:
        def repeated(part: str) -> str:
            return "".join(numbered(part, number) for number in range(1, count + 1))

        return self.opening + repeated(self.entry) + numbered(self.closing, count) + repeated(self.use)


def numbered(text: str, number: int) -> str:
    return text.replace("@", str(number)).replace("^", str(number - 1)).replace("~", str(number // 2))


_S2_MODULE = Template(
    "const shop = {\n  step0: proc(count, label){ return count },\n",
    """  step@: proc(count, label){
    var total = count * 2 + this.stock;
    const limit = @;
    if(total > limit){
      total = this.step~(total - limit, label);
    }
    print("step", label.length(), total);
    return this.step^(total % 7, label);
  },
""",
    '  stock: 0\n};\nshop.step@(1, "start");\n',
)
MODULES = {
    "s2": _S2_MODULE,
    "javascript": Template(*(part.replace("proc(", "function(") for part in _S2_MODULE)),
    "whcl": Template(
        "decl shop object -scope {\n  proc step0 {count label} { return $count }\n",
        """  proc step@ {count label} {
    decl total ($count * 2 + $this.stock)
    const limit @
    if {$total > $limit} {
      set total [this.step~ ($total - $limit) $label]
    }
    echo "step" [label.length] $total
    return [this.step^ ($total % 7) $label]
  }
""",
        '  decl stock 0\n}\nshop.step@ 1 "start"\n',
    ),
    "tcl": Template(
        "namespace eval shop {\n    proc step0 {count label} { return $count }\n",
        """    proc step@ {count label} {
        set total [expr {$count * 2 + $::shop::stock}]
        set limit @
        if {$total > $limit} {
            set total [step~ [expr {$total - $limit}] $label]
        }
        puts "step [string length $label] $total"
        return [step^ [expr {$total % 7}] $label]
    }
""",
        '    variable stock 0\n}\nshop::step@ 1 "start"\n',
    ),
    "smile": Template(
        '#include "stdio"\nvar shop = new {\n  step0: |self count label| count\n',
        """  step@: |self count label| {
    var total = count * 2 + self.stock
    const limit = @
    if total > limit then {
      total = [self.step~ (total - limit) label]
    }
    [stdout.print "step" label.length total]
    [self.step^ (total mod 7) label]
  }
""",
        '  stock: 0\n}\n[shop.step@ 1 "start"]\n',
    ),
}
RECORDS = {
    "s2": Template("const prices = {\n", "  item@: @,\n", "  last: 0\n};\n", "print(prices.item@);\n"),
    "whcl": Template("const prices object {\n", "  item@ @\n", "}\n", "echo $prices.item@\n"),
    "smile": Template(
        '#include "stdio"\nvar prices = new {\n', "  item@: @\n", "}\n", "[stdout.print prices.item@]\n"
    ),
}


def module(language: str, methods: int) -> str:
    """Skripty has no objects, so its module is the chain inside one block."""
    if language == "skripty":
        return program(language, methods * 9, wrapped=True)
    return MODULES[language].filled(methods)


def record(language: str, members: int) -> str:
    return RECORDS[language].filled(members) if language in RECORDS else ""
