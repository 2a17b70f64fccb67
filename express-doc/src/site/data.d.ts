/** From `names.js`: each name, what it is, and its address within `declarations/`. */
declare const schemaNames: [string, string, string][];
