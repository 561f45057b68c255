// What the JSON schema of fourfold.toml offers at a cursor.
import type { Cursor } from "./cursor.ts";

export interface Schema {
  $ref?: string;
  type?: string | string[];
  description?: string;
  enum?: unknown[];
  properties?: Record<string, Schema>;
  additionalProperties?: Schema | boolean;
  items?: Schema;
}

export interface Offer {
  label: string;
  /** In VS Code's snippet syntax. */
  snippet: string;
  description: string | undefined;
  /** Whether the snippet stops where a value is to be chosen from a list. */
  hasChoices: boolean;
}

function resolve(root: Schema, schema: Schema): Schema {
  if (!schema.$ref) return schema;
  const steps = schema.$ref.split("/").slice(1);
  const target = steps.reduce<unknown>((node, step) => (node as Record<string, unknown>)[step], root);
  return { ...(target as Schema), ...schema };
}

/** An array's element, or else the value itself. */
function element(root: Schema, schema: Schema): Schema {
  return schema.items ? resolve(root, schema.items) : schema;
}

export function schemaAt(root: Schema, path: string[]): Schema | undefined {
  let schema = root;
  for (const key of path) {
    const { properties = {}, additionalProperties } = element(root, schema);
    const next = Object.hasOwn(properties, key) ? properties[key] : additionalProperties;
    if (typeof next !== "object") return undefined;
    schema = resolve(root, next);
  }
  return schema;
}

function members(root: Schema, table: Schema): [string, Schema][] {
  return Object.entries(element(root, table).properties ?? {}).map(([key, member]) => [key, resolve(root, member)]);
}

function choices(schema: Schema): unknown[] {
  return schema.enum ?? (schema.type === "boolean" ? [true, false] : []);
}

function tables(root: Schema, table: Schema, prefix: string): Offer[] {
  return members(root, table)
    .filter(([, member]) => element(root, member).type === "object")
    .flatMap(([key, member]) => [
      { label: prefix + key, snippet: prefix + key, description: member.description, hasChoices: false },
      ...tables(root, member, `${prefix}${key}.`),
    ]);
}

function keyOffer(key: string, member: Schema): Offer {
  const hasChoices = choices(member).length > 0;
  const value = member.type === "array" ? "[$0]" : member.type === "string" && !hasChoices ? '"$0"' : "$0";
  return { label: key, snippet: `${key} = ${value}`, description: member.description, hasChoices };
}

export function offers(root: Schema, cursor: Cursor): Offer[] {
  const schema = schemaAt(root, cursor.path);
  if (!schema) return [];
  switch (cursor.place) {
    case "header":
      return tables(root, schema, "");
    case "key":
      return members(root, schema)
        .filter(([key]) => !cursor.taken.includes(key))
        .map(([key, member]) =>
          element(root, member).type === "object" ? tableOffer(cursor, key, member) : keyOffer(key, member),
        );
    case "value":
      return choices(cursor.inArray ? element(root, schema) : schema).map((choice) => {
        const label = JSON.stringify(choice);
        return { label, snippet: label, description: undefined, hasChoices: false };
      });
  }
}

function tableOffer(cursor: Cursor, key: string, member: Schema): Offer {
  const header = `[${[...cursor.path, key].join(".")}]`;
  const snippet = `${member.type === "array" ? `[${header}]` : header}\n$0`;
  return { label: key, snippet, description: member.description, hasChoices: false };
}
