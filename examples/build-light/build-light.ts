import { randomUUID } from "node:crypto";

interface Device {
  deviceId: string;
  appServerUrl: string;
}

function setting(name: string): string {
  const value = process.env[name];
  if (!value) throw new Error(`${name} is not set`);
  return value;
}

/** Kasa answers a failure with HTTP 200 too, and an error_code that is not zero. */
async function call(address: string, token: string | undefined, method: string, params?: object) {
  const url = new URL(address);
  if (token !== undefined) url.searchParams.set("token", token);
  const response = await fetch(url, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify({ method, params }),
    signal: AbortSignal.timeout(5000),
  }).catch(() => undefined);
  if (!response?.ok) throw new Error(`${method} got ${response ? `HTTP ${response.status}` : "no answer"}`);
  const answer = await response.json().catch(() => ({}));
  if (answer.error_code !== 0) throw new Error(`${method} got error_code ${answer.error_code}`);
  return answer.result;
}

async function setBulb(hue: number): Promise<void> {
  const [address, user, password, bulb] = ["KASA_URL", "KASA_USER", "KASA_PASSWORD", "KASA_DEVICE_ID"].map(setting);
  const account = { appType: "build-light", cloudUserName: user, cloudPassword: password, terminalUUID: randomUUID() };
  const { token } = await call(address, undefined, "login", account);
  const { deviceList } = await call(address, token, "getDeviceList");
  const device = deviceList.find(({ deviceId }: Device) => deviceId === bulb);
  if (!device) throw new Error(`the account has no device ${bulb}`);

  const state = { on_off: 1, brightness: 100, hue, saturation: 100, color_temp: 0 };
  const requestData = JSON.stringify({ "smartlife.iot.smartbulb.lightingservice": { transition_light_state: state } });
  await call(device.appServerUrl, token, "passthrough", { deviceId: bulb, requestData });
}

type Message = { testRunFinished?: { success: boolean } };

export default {
  type: "formatter",
  formatter({
    on,
    write,
  }: {
    on(event: "message", listen: (message: Message) => void): void;
    write(text: string): void;
  }) {
    let passed = false;
    on("message", ({ testRunFinished }) => {
      if (testRunFinished) passed = testRunFinished.success;
    });
    // The run waits for the function that a formatter returns.
    return async () => {
      try {
        await setBulb(passed ? 120 : 0);
        write(passed ? "green\n" : "red\n");
      } catch (error) {
        console.error(`The build light was not set: ${(error as Error).message}`);
      }
    };
  },
};
