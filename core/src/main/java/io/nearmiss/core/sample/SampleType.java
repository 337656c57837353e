package io.nearmiss.core.sample;

import io.nearmiss.core.search.Setting;
import java.util.Locale;
import java.util.Optional;

/** What a sample sheet's {@code type} column says of a sample. */
public enum SampleType {
  TEST_SAMPLE,
  POSITIVE_CONTROL,
  NEGATIVE_CONTROL,
  NO_TEMPLATE_CONTROL;

  /** The type as MinKNOW or a person writes it, or nothing for another word. */
  public static Optional<SampleType> named(String cell) {
    return Optional.ofNullable(
        switch (cell.toLowerCase(Locale.ROOT).replaceAll("[^a-z]|control|ctrl", "")) {
          case "" -> cell.isBlank() ? TEST_SAMPLE : null;
          case "testsample", "test", "sample", "na" -> TEST_SAMPLE;
          case "positive", "pos" -> POSITIVE_CONTROL;
          case "negative", "neg", "blank" -> NEGATIVE_CONTROL;
          case "notemplate", "ntc" -> NO_TEMPLATE_CONTROL;
          default -> null;
        });
  }

  /** Whether the sample should hold no gene. */
  public boolean isNegative() {
    return this == NEGATIVE_CONTROL || this == NO_TEMPLATE_CONTROL;
  }

  public String words() {
    return Setting.text(this).replace('_', ' ');
  }
}
