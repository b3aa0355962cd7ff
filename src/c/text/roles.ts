// Which functions a stretch of code names as cancel handlers. It serves for the text as written, and as preprocessed.
import { isName, itemsIn } from "./tokens.js";

export type HandlerKind = "filter" | "miniport";

export const ROLE_TYPES: Record<HandlerKind, string> = {
  filter: "FILTER_CANCEL_SEND_NET_BUFFER_LISTS",
  miniport: "MINIPORT_CANCEL_SEND",
};
export const REGISTER = "NdisFRegisterFilterDriver";
export const FORWARD = "NdisFCancelSendNetBufferLists";
export const GETTER = "NdisCheckCancelIdOf";

const FIELDS: Record<string, HandlerKind> = {
  CancelSendNetBufferListsHandler: "filter",
  CancelSendHandler: "miniport",
};
/** Where the handler comes in a structure that is filled in by position. */
const POSITIONS: Record<string, [HandlerKind, number]> = {
  NDIS_FILTER_DRIVER_CHARACTERISTICS: ["filter", 17],
  NDIS_FILTER_PARTIAL_CHARACTERISTICS: ["filter", 4],
  NDIS_MINIPORT_DRIVER_CHARACTERISTICS: ["miniport", 15],
};

/** The functions that are declared with a role type, or with a typedef of one. */
export function withRoleType(tokens: string[]): Map<string, HandlerKind> {
  const types = new Map(Object.entries(ROLE_TYPES).map(([kind, name]) => [name, kind as HandlerKind]));
  const found = new Map<string, HandlerKind>();
  tokens.forEach((token, i) => {
    const kind = types.get(token);
    for (let at = i + 1; kind && isName(tokens[at]) && ",;".includes(tokens[at + 1] ?? ")"); at += 2) {
      (tokens[i - 1] === "typedef" ? types : found).set(tokens[at]!, kind);
      if (tokens[at + 1] === ";") break;
    }
  });
  return found;
}

/** The names in a value, but for those of casts. */
function namesIn(tokens: string[]): string[] {
  const value = tokens.slice(tokens.indexOf("?") + 1);
  return value.filter(
    (token, i) =>
      isName(token) &&
      token !== "NULL" &&
      token !== "void" &&
      (value[i + 1] !== ")" || i === value.length - 2) &&
      value[i + 1] !== "*",
  );
}

export function registered(tokens: string[]): Map<string, HandlerKind> {
  const found = new Map<string, HandlerKind>();
  tokens.forEach((token, i) => {
    if (Object.hasOwn(FIELDS, token) && tokens[i + 1] === "=") {
      const rest = tokens.slice(i + 2, i + 40);
      for (const name of namesIn(
        rest.slice(
          0,
          rest.findIndex((word) => ",;}".includes(word)),
        ),
      ))
        found.set(name, FIELDS[token]!);
    } else if (Object.hasOwn(POSITIONS, token) && tokens[i + 2] === "=" && tokens[i + 3] === "{") {
      const [kind, position] = POSITIONS[token]!;
      const items = itemsIn(tokens, i + 3);
      const isByName = items.some(([start]) => tokens[start] === ".");
      for (const name of isByName || !items[position] ? [] : namesIn(tokens.slice(...items[position])))
        found.set(name, kind);
    }
  });
  return found;
}
