import { execFileSync } from "node:child_process";
import protobuf from "protobufjs";
import { expect, test } from "vitest";
import { localInstallation } from "../engine/spark/local/installation.js";
import { protocol } from "./protocol.js";

const READ_DEFINITIONS = `
import glob, json, re, sys, zipfile
jar = zipfile.ZipFile(glob.glob(glob.escape(sys.argv[1]) + "/jars/spark-connect_*.jar")[0])
wanted = r"spark/connect/.*\\.proto|google/rpc/(status|error_details)\\.proto|google/protobuf/any\\.proto"
print(json.dumps([jar.read(name).decode() for name in jar.namelist() if re.fullmatch(wanted, name)]))`;

const within = (namespace) => (namespace.nestedArray ?? []).flatMap((child) => [child, ...within(child)]);

const shapeOf = (field) => {
  const { fullName, id, repeated, keyType, type, resolvedType } = field.resolve();
  return { fullName, id, repeated, keyType, type: resolvedType?.fullName ?? type };
};

test("every field and constant that the client declares is as Spark defines it", async () => {
  const { python, sparkHome } = await localInstallation();
  const spark = new protobuf.Root();
  for (const source of JSON.parse(execFileSync(python, ["-c", READ_DEFINITIONS, sparkHome], { encoding: "utf8" }))) {
    protobuf.parse(source, spark);
  }
  const fields = within(protocol).flatMap((declared) => declared.fieldsArray ?? []);
  expect(fields.length).toBeGreaterThan(100);
  for (const field of fields) {
    expect(shapeOf(field)).toEqual(shapeOf(spark.lookupType(field.parent.fullName).fields[field.name]));
  }
  for (const declared of within(protocol).filter((child) => child instanceof protobuf.Enum)) {
    expect(spark.lookupEnum(declared.fullName).values).toMatchObject({ ...declared.values });
  }
});
