"""A script that uses most of the language, for tests that edit it or cut it short."""

SAMPLE = """\
#!/usr/bin/env s2sh
/** The totals. */
const totals = {# apples: 0x1f, 'pears' := 1_000}, sizes = enum Size {small, large: 2.5};
var count = 0; // so far
const report = proc show(title, width = 8){
  foreach(#totals => name, amount){
    if(amount > width) print(title, name);
    else if(!amount){ continue }
    else { count += amount }
  }
  for(var i = 0; i < 2; ++i){
    do { count-- } while(count > 9);
  }
  return typeinfo(is-declared unit) ? unit : show;
} using {print};
scope {
  const unit = <<<EOF kg } " EOF, box = {
    __new: proc(){ this.items = [#1, 2] },
    add: function(item) using(unit){ this.items[] = item + unit }
  };
  new box(){ this.add("a {") };
  report("all", var extra = {{{ ) }}});
}
while(count) <<<BODY --count BODY
const error = catch { missing(@argv); 1 1 };
0 && never();
eval => { as text };
unset count;
report('again') ||| throw exception(1, "no");
"""
