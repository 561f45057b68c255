// Where a cursor stands in TOML that is still being typed, which a TOML parser would refuse.

export interface Cursor {
  place: "header" | "key" | "value";
  /** The table being written in or, for a value, the path of its key. */
  path: string[];
  /** The keys that this table already has. */
  taken: string[];
  /** Where the text begins that a completion replaces. */
  start: number;
  inArray: boolean;
}

const TOKEN = /#.*|"""[^]*?(?:"""|$)|'''[^]*?(?:'''|$)|"(?:\\.|[^"\\\n])*"?|'[^'\n]*'?|[\w-]+|\n|\S/g;
const WORD = /^[\w"'-]/;

const unquote = (word: string): string => word.replace(/^["']|["']$/g, "");

/** Describes the end of `before`, the text in front of the cursor. Comments have no place. */
export function cursorAt(before: string): Cursor | undefined {
  let place: Cursor["place"] = "key";
  let table: string[] = [];
  let key: string[] = [];
  let taken: string[] = [];
  let start = before.length;
  const open: { bracket: string; table: string[]; key: string[]; taken: string[] }[] = [];

  for (const { 0: token, index } of before.matchAll(TOKEN)) {
    const atCursor = index + token.length === before.length;
    if (token.startsWith("#")) {
      if (atCursor) return undefined;
    } else if (WORD.test(token)) {
      if (atCursor) start = index;
      else if (place !== "value") key.push(unquote(token));
    } else if (token === "\n") {
      if (open.length > 0) continue;
      if (place === "header") [table, taken] = [key, []];
      [place, key] = ["key", []];
    } else if (token === "=" && place === "key") {
      place = "value";
      taken.push(key.join("."));
    } else if (token === "[" && place !== "value") {
      place = "header";
    } else if (token === "[" || token === "{") {
      open.push({ bracket: token, table, key, taken });
      if (token === "{") [place, table, key, taken] = ["key", [...table, ...key], [], []];
    } else if (token === "]" || token === "}") {
      const outer = open.pop();
      if (outer) [place, { table, key, taken }] = ["value", outer];
    } else if (token === "," && open.at(-1)?.bracket === "{") {
      [place, key] = ["key", []];
    }
  }
  const path = place === "header" ? key : [...table, ...key];
  return { place, path, taken: key.length > 0 ? [] : taken, start, inArray: open.at(-1)?.bracket === "[" };
}
