// Notices a module that took sends before a pause, and takes none after its restart.
import { toStatus } from "../../results/status.js";
import { NDIS_STATUS_PAUSED, NDIS_STATUS_SUCCESS } from "../../shim/ndis.js";
import { fault } from "../model/faults.js";
import { nameOf } from "../model/ownership.js";
import type { Nbl, World } from "../model/state.js";

/** A filter that has had more may be out of some allowance, and right to refuse for a while. */
const FEW_SENDS = 4;

export class Refusals {
  private taken = 0;
  /** Since the restart: undefined before one, and once a send has been taken. */
  private since: { refused: Nbl | undefined; hasIdled: boolean } | undefined;

  restarted(): void {
    if (this.taken > 0) this.since = { refused: undefined, hasIdled: false };
  }

  idled(): void {
    if (this.since) this.since.hasIdled = true;
  }

  /** The send handler has returned from being given this list. */
  sent(nbl: Nbl): void {
    const status = toStatus(nbl.status);
    if (nbl.owner !== "above" || nbl.beenBelow || status === NDIS_STATUS_SUCCESS) {
      this.taken++;
      this.since = undefined;
    } else if (this.since && (status === NDIS_STATUS_PAUSED || (this.since.hasIdled && this.taken <= FEW_SENDS)))
      this.since.refused = nbl;
  }

  judge(world: World): void {
    const nbl = this.since?.refused;
    if (nbl)
      fault(world, "refuses-all", "restart", { list: nameOf(nbl), status: toStatus(nbl.status), role: "restart" });
  }
}
