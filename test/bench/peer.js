// Usage: node peer.js fast|parseEnv FILE. Prints the best microseconds of a warm load.
const fs = require("node:fs");
const util = require("node:util");

const [name, file] = process.argv.slice(2);
const dotenv = require("dotenv");
const parse = name === "fast" ? (text) => dotenv.parse(text, { fast: true }) : util.parseEnv;

function sample() {
  const start = performance.now();
  let loads = 0;
  for (; performance.now() - start < 200; loads++) parse(fs.readFileSync(file, "utf8"));
  return ((performance.now() - start) * 1000) / loads;
}

const warm = Array.from({ length: 7 }, sample).slice(2);
console.log(Math.min(...warm));
