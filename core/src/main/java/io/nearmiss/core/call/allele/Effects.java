package io.nearmiss.core.call.allele;

import io.nearmiss.core.panel.CodingSequence;
import io.nearmiss.core.panel.Panel;

/** Adds to a call what its changes do to the target's protein. */
public final class Effects {
  private Effects() {}

  public static Call annotate(Panel panel, Call call) {
    String target = panel.letters(call.target());
    return call.withEffects(
        CodingSequence.annotate(target, call.changes()),
        CodingSequence.annotate(target, call.mixed()),
        null);
  }
}
