// The JSON Schema of ndis-check.config.json. The build writes it to schemas/.
import { RULE_IDS } from "../../rules/index.js";
import { CONFIG_NAME, RULE_SETTINGS } from "./config.js";
import { schemaHead } from "./json-file.js";

export function configSchema(): object {
  return {
    ...schemaHead(CONFIG_NAME, {
      rules: {
        description: "How each rule's findings count.",
        type: "object",
        additionalProperties: false,
        properties: Object.fromEntries(RULE_IDS.map((id) => [id, { $ref: "#/definitions/setting" }])),
      },
      ignore: {
        description:
          "Globs of files and folders not to check, relative to this file. A glob that begins with ! takes files back in.",
        type: "array",
        items: { type: "string", minLength: 1 },
      },
    }),
    definitions: { setting: { enum: RULE_SETTINGS } },
  };
}
