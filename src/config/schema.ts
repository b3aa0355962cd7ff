// The JSON Schema of ndis-check.config.json. The build writes it to schemas/.
import { RULE_IDS } from "../../rules/index.js";
import { CONFIG_NAME, DEFINE, RULE_SETTINGS } from "./config.js";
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
      c: {
        description: "What a driver in C is built with, beside what its project file says.",
        type: "object",
        additionalProperties: false,
        properties: {
          defines: {
            description: "Macros, as NAME or NAME=value.",
            type: "array",
            items: { type: "string", pattern: DEFINE.source },
          },
          include: {
            description: "Folders of headers, relative to this file.",
            type: "array",
            items: { type: "string", minLength: 1 },
          },
        },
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
