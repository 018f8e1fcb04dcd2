/** Asked from inside long computations, about once a millisecond. */
export interface Control {
  /** Give up now. */
  shouldStop(): boolean;
  /** Stop at the next point from which the work can be taken up again. */
  shouldPause(): boolean;
}

export const UNINTERRUPTED: Control = { shouldStop: () => false, shouldPause: () => false };

/** For work that cannot be taken up where it paused. */
export function withoutPauses(control: Control): Control {
  return { shouldStop: () => control.shouldStop(), shouldPause: () => false };
}
