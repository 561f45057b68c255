"""One small working program in each dialect. In all, `total` is declared, written and read."""

from typing import NamedTuple


class Sample(NamedTuple):
    extension: str
    main: str
    library: str = ""  # the file `lib`, which `main` imports


SAMPLES = {
    "s2": Sample(
        ".s2",
        """\
// Counts the beans 😀
// in a jar.
var total = 1;
const add = proc(amount, label){
    if(amount){
        total = total + amount;
    }
    print("😀", label, total);
};
const twice = proc(){
    add(2, "beans");
    add(3, "peas");
};
twice();
import("lib.s2");
""",
        "print(total);\n",
    ),
    "whcl": Sample(
        ".whcl",
        """\
# Counts the beans 😀
# in a jar.
decl total 1
proc -xsym add {amount label} {
    if {$amount} {
        set total ($total + $amount)
    }
    echo "😀" $label $total
}
proc -xsym twice {} {
    add 2 "beans"
    add 3 "peas"
}
twice
whcl.install-api Script
eval -> [new whcl.Script -f "lib.whcl"]
""",
        "echo $total\n",
    ),
    "smile": Sample(
        ".sm",
        """\
// Counts the beans 😀
// in a jar.
var total = 1
var add = |amount label| {
    if amount then {
        total = total + amount
    }
    [List.of "😀" label total]
}
var twice = || {
    [add 2 "beans"]
    [add 3 "peas"]
}
[twice]
#include "lib.sm"
[add handful "more"]
""",
        "var handful = 5\n",
    ),
    "skripty": Sample(
        ".sk",
        """\
# Counts the beans 😀
# in a jar.
set {total} to "1"
set {amount} to "2"
if {amount} is "2":
    if {amount} is {total}:
        set {total} to {amount}
        print "😀"
    print {total}
print current time
""",
    ),
}
