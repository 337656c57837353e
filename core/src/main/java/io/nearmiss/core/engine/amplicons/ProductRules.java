package io.nearmiss.core.engine.amplicons;

import io.nearmiss.core.sequence.BadSettingException;

/**
 * Which sites of two primers make a product.
 *
 * @param exactLetters how many letters at each primer's 3' end must match
 */
public record ProductRules(int minLength, int maxLength, int exactLetters, boolean circular) {
  public ProductRules {
    if (minLength < 0 || maxLength < minLength) {
      throw new BadSettingException("--min-length must be from 0 to --max-length");
    }
    if (exactLetters < 0) {
      throw new BadSettingException("--exact-3prime must not be negative");
    }
  }
}
