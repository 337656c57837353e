package io.nearmiss.core.panel.annotation;

import io.nearmiss.core.panel.CodingSequence;
import io.nearmiss.core.panel.Feature;
import org.jspecify.annotations.Nullable;

/** A gene with the letters of the target that it lies on, and its protein if it has one. */
public record PlacedGene(
    int target, String letters, Feature feature, @Nullable CodingSequence coding) {

  static PlacedGene of(int target, String letters, Feature feature) {
    return new PlacedGene(
        target, letters, feature, feature.coding() ? new CodingSequence(feature, letters) : null);
  }

  /** A target that is itself the gene. */
  static PlacedGene whole(int target, String letters) {
    CodingSequence coding = CodingSequence.whole(letters).orElse(null);
    Feature feature = coding == null ? Feature.of(false, 0, letters.length()) : coding.feature();
    return new PlacedGene(target, letters, feature, coding);
  }
}
