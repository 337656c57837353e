package io.nearmiss.core.report;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Numbers and names as every format of calls prints them. */
final class CallText {
  private static final Pattern CONTROLS = Pattern.compile("[\\p{Cc}\\u2028\\u2029]");

  private CallText() {}

  static String depth(double depth) {
    return rounded(depth, 1);
  }

  /** Only a whole is printed as 100, however long the target. */
  static String percent(double percent) {
    return rounded(percent < 100 ? Math.min(percent, 99.99) : percent, 2);
  }

  static String count(long count, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
  }

  /** Such as "a, b and 7 more". */
  static String firstOf(List<String> items, int most) {
    return items.stream().limit(most).collect(Collectors.joining(", "))
        + (items.size() > most ? " and " + (items.size() - most) + " more" : "");
  }

  /** Text that cannot end a cell or a line, or steer a terminal. */
  static String oneLine(String text) {
    return CONTROLS.matcher(text).replaceAll(" ");
  }

  private static String rounded(double value, int decimals) {
    return BigDecimal.valueOf(value).setScale(decimals, RoundingMode.HALF_UP).toPlainString();
  }
}
