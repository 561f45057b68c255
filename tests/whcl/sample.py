"""A working script that uses most of the language."""

SAMPLE = """\
#!/usr/bin/env whclsh
# How much each parcel weighs.
const weights object {small 1 large 0x10 "odd one" (2 3) more {a 1}}
decl total 0; decl label 'parcel'

/* Adds to the
   caller's total. */
proc -global -xsym add {-loud amount {unit kg}} {
    incr total $amount  // found on the call stack
    if {argv[-loud] && $amount > 5} {
        echo -s $label ": " $amount $unit
    } else if [info is-declared quiet] {
        echo $quiet
    } else {
        return ($total * 2 + -1)
    }
}

decl scale object -scope {
    const limit 20
    proc fits {weight} {
        return expr $weight <= $most
    } using {most $limit}
}

foreach name weight $weights {
    if {![info is-integer $weight]} {continue}
    add -loud $weight \\
        g
}
for {decl i 0} {$i < 2} {incr i $by} {decl by 1; add $i}
with $weights {
    set .more.a [scale fits .small]
}
catch failure {
    do {throw {too heavy}} while (false)
}
proc -xsym twice {body} {eval -> $body; eval -> $body}
decl box object {
    items (1 2)
    size [proc {} {return [this.items length]}]
}
twice {box.items push [box size]}
decl parts array 1 @[array 2 3]
echo @parts failure.message [label.to-upper] <<<END
  it's {done
END {{{ ] }}}
"""
