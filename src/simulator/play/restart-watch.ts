// Notices a module that took sends before a pause, and takes none after its restart.
import { toStatus } from "../../results/status.js";
import { NDIS_STATUS_PAUSED, NDIS_STATUS_SUCCESS } from "../../shim/ndis.js";
import type { Alarms } from "../model/alarms.js";
import type { Nbl } from "../model/lists.js";

/** A filter that has had more may be out of some allowance, and right to refuse for a while. */
const FEW_SENDS = 4;

export class RestartWatch {
  private taken = 0;
  /** Undefined before a restart, and again once a send has been taken. */
  private sinceRestart: { refused: Nbl | undefined; hasIdled: boolean } | undefined;

  noteRestart(): void {
    if (this.taken > 0) this.sinceRestart = { refused: undefined, hasIdled: false };
  }

  noteIdle(): void {
    if (this.sinceRestart) this.sinceRestart.hasIdled = true;
  }

  /** The send handler has returned from being given this list. */
  noteSend(nbl: Nbl): void {
    const isRefused = nbl.went === "above" && !nbl.hasBeenBelow && toStatus(nbl.status) !== NDIS_STATUS_SUCCESS;
    if (!isRefused) {
      this.taken++;
      this.sinceRestart = undefined;
      return;
    }
    const { sinceRestart } = this;
    if (!sinceRestart) return;
    const hasNoReason = sinceRestart.hasIdled && this.taken <= FEW_SENDS;
    if (hasNoReason || toStatus(nbl.status) === NDIS_STATUS_PAUSED) sinceRestart.refused = nbl;
  }

  /** The scenario has no more sends. */
  close(alarms: Alarms): void {
    const refused = this.sinceRestart?.refused;
    if (!refused) return;
    const fault = { kind: "refuses-all", status: toStatus(refused.status) } as const;
    alarms.raise({ type: "misuse", fault, site: "restart", role: "restart" });
  }
}
