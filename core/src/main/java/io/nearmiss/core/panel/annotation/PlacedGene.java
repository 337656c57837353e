package io.nearmiss.core.panel.annotation;

import io.nearmiss.core.panel.CodingSequence;
import io.nearmiss.core.panel.Feature;
import org.jspecify.annotations.Nullable;

/** A gene with the letters of the target that it lies on, and its protein if it has one. */
public record PlacedGene(String letters, Feature feature, @Nullable CodingSequence coding) {

  static PlacedGene of(String letters, Feature feature) {
    return new PlacedGene(
        letters, feature, feature.coding() ? new CodingSequence(feature, letters) : null);
  }

  /** A target that is itself the gene. */
  static PlacedGene whole(String letters) {
    CodingSequence coding = CodingSequence.whole(letters).orElse(null);
    Feature feature = coding == null ? Feature.of(false, 0, letters.length()) : coding.feature();
    return new PlacedGene(letters, feature, coding);
  }
}
