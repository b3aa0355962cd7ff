import {
  NDIS_STATUS_FAILURE,
  NDIS_STATUS_PAUSED,
  NDIS_STATUS_PENDING,
  NDIS_STATUS_REQUEST_ABORTED,
  NDIS_STATUS_RESOURCES,
  NDIS_STATUS_SEND_ABORTED,
  NDIS_STATUS_SUCCESS,
  STATUS_CANCELLED,
} from "../shim/ndis.js";

const STATUSES: Record<string, number> = {
  NDIS_STATUS_SUCCESS,
  NDIS_STATUS_PENDING,
  NDIS_STATUS_FAILURE,
  NDIS_STATUS_RESOURCES,
  NDIS_STATUS_PAUSED,
  NDIS_STATUS_SEND_ABORTED,
  NDIS_STATUS_REQUEST_ABORTED,
  STATUS_CANCELLED,
};

/** A status as its 32 bits, which NDIS_STATUS holds signed or not; undefined if it is no number. */
export function toStatus(value: unknown): number | undefined {
  return typeof value === "number" ? value >>> 0 : undefined;
}

export function statusName(status: number | undefined): string {
  if (status === undefined) return "a value that is not a status";
  const name = Object.keys(STATUSES).find((key) => STATUSES[key] === status);
  return name ?? `0x${status.toString(16).padStart(8, "0")}`;
}
