// `node validate-gltf.js FILE` writes the report of Khronos's validator, as JSON.

import { readFileSync } from "node:fs";
import validator from "gltf-validator";

const bytes = new Uint8Array(readFileSync(process.argv[2]));
const report = await validator.validateBytes(bytes, { maxIssues: 0 });
const worst = report.issues.messages.filter((message) => message.severity <= 1).slice(0, 10);
console.log(JSON.stringify({ errors: report.issues.numErrors, warnings: report.issues.numWarnings, worst }));
