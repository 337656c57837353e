package io.nearmiss.core.engine.device;

/** How a device has done in one search: when to check it, and whether it helps. Thread-safe. */
final class DeviceRecord {
  static final int FIRST_CHECKS = 4;
  static final int CHECK_EVERY = 64;

  /** One bad round is forgiven, since the first includes the checks and all compiling. */
  static final int ROUND = 8;

  private int agreed;
  private int sinceCheck;
  private boolean trusted;
  private int partsInRound;
  private long balanceNanos;
  private int badRounds;

  /** Whether the next part must also be searched on the processor. */
  synchronized boolean takeCheck() {
    if (agreed < FIRST_CHECKS || ++sinceCheck >= CHECK_EVERY) {
      sinceCheck = 0;
      return true;
    }
    trusted = true;
    return false;
  }

  /** A part without hits proves nothing: a dead device would get it right. */
  synchronized void countAgreement(int hits) {
    agreed = Math.min(FIRST_CHECKS, agreed + Math.min(1, hits));
  }

  /** Whether any part has gone unchecked. */
  synchronized boolean wasTrusted() {
    return trusted;
  }

  /**
   * Books one part, and says whether the device is still worth having.
   *
   * @param spentNanos processor time that went into driving the device
   * @param savedNanos what the processor would have needed, or 0 if it did the part after all
   */
  synchronized boolean helps(long spentNanos, long savedNanos) {
    balanceNanos += savedNanos - spentNanos;
    if (++partsInRound == ROUND) {
      badRounds = balanceNanos > 0 ? 0 : badRounds + 1;
      partsInRound = 0;
      balanceNanos = 0;
    }
    return badRounds < 2;
  }
}
