// Stands in for the offline commands, through build/web/tidalc.js. Each line of input is a JSON
// array of a function's name and its arguments, and gets one line in answer.
import { createInterface } from "node:readline";

import tidalc from "../../build/web/tidalc.js";

const core = await tidalc();
for await (const line of createInterface({ input: process.stdin })) {
  const [name, ...args] = JSON.parse(line);
  try {
    const result = await core[name](...args);
    const isAudio = result instanceof Float32Array;
    console.log(
      JSON.stringify({ result: isAudio ? Buffer.from(result.buffer).toString("base64") : result }),
    );
  } catch (error) {
    console.log(JSON.stringify({ error: error.message }));
  }
}
