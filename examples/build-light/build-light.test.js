// Runs sparkin against a stand-in for Kasa's service, on loopback.
import assert from "node:assert/strict";
import { exec } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { test } from "node:test";

/** Runs one scenario. `failing` is a method that the stand-in turns down. */
async function run(scenario, { failing, env } = {}) {
  const states = [];
  const server = createServer(async (request, response) => {
    const { method, params } = await json(request);
    const deviceList = ["plug", "bulb"].map((deviceId) => ({ deviceId, appServerUrl: `${address}/${deviceId}` }));
    const [accepted, result] = {
      login: [params?.cloudUserName === "me" && params.cloudPassword === "secret", { token: "t0ken" }],
      getDeviceList: [request.url === "/?token=t0ken", { deviceList }],
      passthrough: [request.url === "/bulb?token=t0ken" && params?.deviceId === "bulb", {}],
    }[method];
    if (!accepted || method === failing) return response.end('{"error_code": -1}');
    if (method === "passthrough") {
      states.push(JSON.parse(params.requestData)["smartlife.iot.smartbulb.lightingservice"].transition_light_state);
    }
    response.end(JSON.stringify({ error_code: 0, result }));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const address = `http://127.0.0.1:${server.address().port}`;
  const kasa = { KASA_URL: address, KASA_USER: "me", KASA_PASSWORD: "secret", KASA_DEVICE_ID: "bulb" };
  const [code, stderr] = await new Promise((resolve) => {
    const done = (error, _stdout, stderr) => resolve([error?.code ?? 0, stderr]);
    exec(`sparkin --name ${scenario}`, { env: { ...process.env, ...kasa, ...env } }, done);
  });
  server.close();
  return { code, states, stderr };
}

const lit = (hue) => [{ on_off: 1, brightness: 100, hue, saturation: 100, color_temp: 0 }];
const warning = (cause) => `The build light was not set: ${cause}\n`;

test("a run that passes is green", async () => {
  assert.deepEqual(await run("Green"), { code: 0, states: lit(120), stderr: "" });
});

test("a run that fails is red", async () => {
  assert.deepEqual(await run("Red"), { code: 1, states: lit(0), stderr: "" });
});

test("a bulb that fails does not change the exit code", async () => {
  const stderr = warning("passthrough got error_code -1");
  assert.deepEqual(await run("Green", { failing: "passthrough" }), { code: 0, states: [], stderr });
  assert.deepEqual(await run("Red", { failing: "passthrough" }), { code: 1, states: [], stderr });
});

test("there is no default address", async () => {
  const stderr = warning("KASA_URL is not set");
  assert.deepEqual(await run("Green", { env: { KASA_URL: "" } }), { code: 0, states: [], stderr });
});
