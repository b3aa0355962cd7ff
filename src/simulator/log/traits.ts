// What the checked code has been seen to do, in any scenario so far. The model and the diagnosis each add to this, and
// nothing takes a trait away.

export class Traits {
  /** A cancel read an ID, or found a match by way of IDs that were read before. */
  matches = false;
  /** A cancel took some list out of the queue. */
  unlinks = false;
  /** A cancel completed some list as aborted. */
  completes = false;
  forwards = false;
  /** A cancel completed some list, with any status. */
  givesBack = false;
  /** It treated a match as one, and it took one out of the queue. */
  picksMatch = false;
  takesMatch = false;
  /** It treated as a match a list that has a plainly different ID. */
  picksOther = false;

  holdsSends = false;
  allocates = false;
  /** A whole filter reads IDs outside its cancel handler, as one does that files its sends by ID. */
  readsIdsEarly = false;
  hasRestartHandler = false;
  hasTimers = false;

  /** It did something that could go otherwise at another IRQL. */
  dependsOnLevel = false;
  /** It has state that two processors could share. */
  keepsState = false;
  /** Some cancel looked at the queue twice, with a moment between in which the queue could have changed. */
  looksTwice = false;
  /** Some call took a lock again after releasing it, and so may have kept any pointer from inside the queue. */
  holdsTwice = false;
}
