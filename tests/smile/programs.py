"""Programs that hold a little of everything, and the snippets that random edits put in them."""

LIBRARY = """\
// Twice its argument.
double = |n| n * 2
const limit = 10
#syntax STMT: [show [EXPR+ values ,]] => `[List.of @@values]
"""

PROGRAM = """\
#include "stdio"
#include "lib.sm"
keyword times
#syntax STMT: [repeat [EXPR n] times [STMT body]] => `[List.of @n [$fn [] @body]]
#syntax EXPR: [pair ( [EXPR a] , [EXPR b] )] => `[List.of @a @b]
#loanword tag: #/<([a-z]+)>/ => `[List.of @$1]
var count = 0, name = "n={count + 1}"
/* two
   lines */
var outer = |a b=2 rest...| {
  var total = a + [double b]
  const unused = 1
  if total > limit then {
    total -= 1
    inner = |c| {
      c * total mod count
    }
    print [inner 3], name
  } else { show total }
  till done do {
    repeat 2 times { done }
  }
  when done { count = pair (a, b) }
  total
}
thing = new {
  size: #tag <big>
  grow: |self by| {
    self.size += by
  }
}
try { [outer 1 2 'x' 2.5f] } catch |error| print error
quote = `[a (count) { thing grow 2 } @name]
[$scope [k] k = 1 { k + count }]
later = `((count
  + 1) ## null)
"""

SNIPPETS = (
    *"{}[]()|\"'`,;:.=@\\\n ax1",
    *("\n  ", "\n}\n", "{\n", '"""', "/*", "*/", "//", "#/", " + ", "é", "→"),
    *(
        "var ",
        "const ",
        "keyword ",
        "total",
        "count",
        "mod",
        "mod = 1\n",
        "var grow\n",
        "if a then ",
        " else ",
    ),
    *("#syntax STMT: [mod] => 1\n", '#include "lib.sm"\n', "repeat ", "new ", "|total| "),
)

OBJECTS = """\
#include "lib.sm"
#syntax STMT: [twice [STMT body]] => `[[(1).range-to 2].each [$fn [] @body]]
Shape = new {
  label: "shape"
  area: |self| 0
  describe: |self prefix=""| {
    prefix + self.label + string area self
  }
}
Square = new Shape {
  side: 2
  area: |self| self.side * [double self.side]
}
List.biggest = |shapes| {
  var best = first shapes
  shapes each |shape| {
    if area shape > area best then best = shape
  }
  return best
}
shapes = [List.of Square (new Square { side: 3 })]
twice { Square.side += 1 }
text = describe biggest shapes
size = text.length + limit
"""

OBJECT_SNIPPETS = (
    *("x", "s", " ", "\n", ".", "}", "{", "|", '"a"', "2.5", "null", "self", "shape", "best"),
    *("side: 1.0\n", "area: 1\n", "var best\n", "var shapes = 1\n", " + 1", " length ", "[double 1 2]\n"),
)
