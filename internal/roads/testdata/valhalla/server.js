// Builds tiles from a map, and serves Valhalla's matrix and route services on loopback.
// Usage: node server.js MAP.osm[.pbf] WORK_DIR
// It prints its address, and exits when its standard input closes.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { Actor } from "@valhallajs/valhallajs";

/** @typedef {Error & {code: number, httpCode: number, httpMessage: string}} ValhallaError */
/** @typedef {(query: object) => Promise<object>} Service */

/**
 * Runs one of the package's commands and returns its output.
 * @param {...string} args
 * @returns {string}
 */
function valhalla(...args) {
  const command = fileURLToPath(new URL("node_modules/.bin/valhalla", import.meta.url));
  return execFileSync(command, args, { encoding: "utf8" });
}

/**
 * Answers as Valhalla's own HTTP service does.
 * @param {Service} service
 * @param {string} query
 * @returns {Promise<{status: number, body: object}>}
 */
async function answer(service, query) {
  try {
    return { status: 200, body: await service(/** @type {object} */ (JSON.parse(query))) };
  } catch (thrown) {
    const { code, message, httpCode, httpMessage } = /** @type {ValhallaError} */ (thrown);
    return { status: httpCode, body: { error_code: code, error: message, status_code: httpCode, status: httpMessage } };
  }
}

const [map, dir] = process.argv.slice(2);
const configFile = join(dir, "valhalla.json");
const config = valhalla("build_config", "--mjolnir-tile-dir", join(dir, "tiles"), "--mjolnir-tile-extract", "", "--logging-type", "");
writeFileSync(configFile, config);
valhalla("build_tiles", "-c", configFile, map);
const actor = new Actor(config);
/** @type {Map<string | undefined, Service>} */
const services = new Map([
  ["/sources_to_targets", (query) => actor.matrix(query)],
  ["/route", (query) => actor.route(query)],
]);

const server = createServer(async (request, response) => {
  const service = services.get(request.url);
  if (request.method !== "POST" || !service) {
    response.writeHead(404).end();
    return;
  }
  const { status, body } = await answer(service, await text(request));
  response.writeHead(status, { "Content-Type": "application/json" }).end(JSON.stringify(body));
});
server.listen(0, "127.0.0.1", () => {
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  console.log(`http://127.0.0.1:${port}`);
});
process.stdin.on("end", () => process.exit()).resume();
