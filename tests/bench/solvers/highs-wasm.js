// usage: node highs-wasm.js MODEL.lp SECONDS
// Solves a model with the npm package "highs", a WebAssembly build, and prints its log.
"use strict";

const model = require("fs").readFileSync(process.argv[2], "utf8");
require("highs")({ print: console.log }).then((highs) =>
  highs.solve(model, { time_limit: Number(process.argv[3]), mip_rel_gap: 0 })
);
