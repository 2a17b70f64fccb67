// Runs the module that src/lib.rs builds, whose path is in WASM_MODULE. See .ci/wasm.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

const compiled = new WebAssembly.Module(readFileSync(process.env.WASM_MODULE));
// With no imports, the module can reach no thread, clock or file.
const { exports } = new WebAssembly.Instance(compiled, {});
const sample = readFileSync(new URL("../../schemas/samples/callouts.ifc", import.meta.url));

/** Passes `file` to the exported function `name`, and returns its text. */
function call(name, file) {
  const bytes = Buffer.from(file);
  view(bytes.length).set(bytes);
  return new TextDecoder().decode(view(exports[name]()));
}

function view(length) {
  // The call may grow the memory, which replaces `memory.buffer`, so it comes first.
  const address = exports.buffer(length);
  return new Uint8Array(exports.memory.buffer, address, length);
}

/**
 * The findings for an offset curve, which must follow a 2D curve. It follows a 3D polyline through
 * `links` trimmed curves, and the rule makes two nested calls for each of them.
 */
function findingsThrough(links) {
  const cuts = "(IFCPARAMETERVALUE(0.)),(IFCPARAMETERVALUE(1.)),.T.,.PARAMETER.";
  const link = (_, n) => `#${10 + n}=IFCTRIMMEDCURVE(#${11 + n},${cuts});`;
  const file = [
    "ISO-10303-21;HEADER;FILE_SCHEMA(('IFC2X3'));ENDSEC;DATA;",
    "#1=IFCOFFSETCURVE2D(#10,1.,.F.);",
    "#2=IFCCARTESIANPOINT((0.,0.,0.));",
    ...Array.from({ length: links }, link),
    `#${10 + links}=IFCPOLYLINE((#2,#2));`,
    "ENDSEC;END-ISO-10303-21;",
  ];
  const findings = call("validate", file.join("\n")).split("\n");
  return findings.filter((finding) => finding.includes("IfcOffsetCurve2D.WR1"));
}

const WR31 = `#18: WR31 is TRUE
#24: WR31 is FALSE
#34: WR31 is TRUE
29:1: error[where]: #24, an IfcStructuredDimensionCallout: \
IfcStructuredDimensionCallout.WR31 is broken by #23, an IfcAnnotationTextOccurrence
`;

test("WR31 finds the callout with the misnamed text", () => {
  assert.equal(call("wr31", sample), WR31);
});

test("a file in UTF-16 gives the same verdicts", () => {
  const verdicts = (text) => text.split("\n").slice(0, 3);
  const file = Buffer.from(`\uFEFF${sample}`, "utf16le");
  assert.deepEqual(verdicts(call("wr31", file)), verdicts(WR31));
});

test("a file that was written again gives the same finding", () => {
  const withoutPlace = (text) => text.replace(/^\d+:\d+: /m, "");
  assert.equal(withoutPlace(call("wr31", call("rewrite", sample))), withoutPlace(WR31));
});

test("saving is an error, not a trap", () => {
  assert.match(call("save", sample), /^error: cannot write \/out\.ifc: /);
});

test("a rule that recurses nearly to the limit is evaluated", () => {
  assert.deepEqual(findingsThrough(Math.floor(exports.call_depth() / 2) - 5), [
    "2:1: error[where]: #1, an IfcOffsetCurve2D: IfcOffsetCurve2D.WR1 is broken",
  ]);
});

// This file is also large enough that other targets would read and check it on several threads.
test("a rule that recurses too deeply is reported as not evaluated, and others still run", () => {
  assert.deepEqual(findingsThrough(60_000), [
    "2:1: error[not-evaluated]: #1, an IfcOffsetCurve2D: IfcOffsetCurve2D.WR1 was not evaluated, " +
      `as its calls nest more than ${exports.call_depth()} deep`,
  ]);
  assert.equal(call("wr31", sample), WR31);
});
