// What the code has been seen to do. A world adds to the traits of the runs before it, and nothing takes one away.

/** Bits, since the model sets one for nearly every instruction. */
export enum Trait {
  /** The four steps. */
  Matches = 1 << 0,
  Unlinks = 1 << 1,
  Completes = 1 << 2,
  Forwards = 1 << 3,
  /** It took a match out of the queue. */
  TakesMatch = 1 << 4,
  HoldsSends = 1 << 5,
  Allocates = 1 << 6,
  /** A whole filter reads IDs outside its cancel handler, as one does that files its sends by ID. */
  ReadsIdsEarly = 1 << 7,
  /** It asked for the IRQL, so it may act differently at each level. */
  KnowsIrql = 1 << 8,
  /** It has state that two processors could share. */
  KeepsState = 1 << 9,
  /** Some call looked at the queue twice, with a moment between in which it could have changed. */
  LooksTwice = 1 << 10,
  /** Some call took a lock again after releasing it, and so may have kept any pointer from inside the queue. */
  HoldsTwice = 1 << 11,
  /** It treated a match as one, or did so with a list that has a plainly different ID. */
  PicksMatch = 1 << 12,
  PicksOther = 1 << 13,
  /** A cancel completed some list. */
  GivesBack = 1 << 14,
  /** A whole filter has a restart handler, or a timer. */
  Restarts = 1 << 15,
  HasTimers = 1 << 16,
}
