// The JSON Schema of a rubric. The build writes it to schemas/.
import { RULE_IDS } from "../../rules/index.js";
import { schemaHead } from "../config/json-file.js";
import { STEP_NAMES } from "../results/types.js";
import { MAX_POINTS } from "./rubric.js";

export function rubricSchema(): object {
  const criterion = {
    type: "object",
    additionalProperties: false,
    required: ["id", "points", "rules"],
    properties: {
      id: { description: "Names the criterion's column. No two may be the same.", type: "string", minLength: 1 },
      title: { description: "What students see. The default is the id.", type: "string", minLength: 1 },
      points: { type: "number", minimum: 0, maximum: MAX_POINTS },
      rules: {
        description: "An error under any of these loses the points. For a rule that only warns, a warning does.",
        type: "array",
        items: { enum: RULE_IDS },
      },
      seen: {
        description:
          "The simulator must have seen at least one of these steps; [] asks for none. The default follows from the rules.",
        type: "array",
        items: { enum: STEP_NAMES },
      },
    },
  };
  return {
    ...schemaHead("A rubric for ndis-check grade", { criteria: { type: "array", minItems: 1, items: criterion } }),
    required: ["criteria"],
  };
}
