package io.nearmiss.core.sample;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Brings the spellings of a nanopore barcode to MinKNOW's: {@code barcode07}. */
final class Barcodes {
  static final String UNCLASSIFIED = "unclassified";

  private static final Pattern WITHIN =
      Pattern.compile(
          "(?<![a-z0-9])(?:barcode(\\d{1,4})|unclassified)(?![a-z0-9])", Pattern.CASE_INSENSITIVE);
  private static final Pattern EXTERNAL = Pattern.compile("(?i)external(\\d{1,4})");
  private static final Pattern INTERNAL = Pattern.compile("(?i)internal(\\d{1,4})");
  private static final Pattern TYPED =
      Pattern.compile("(?:barcode|bc|nb|rb|bp)?[ _-]?(\\d{1,4})", Pattern.CASE_INSENSITIVE);
  private static final Pattern DECIMAL =
      Pattern.compile("\\d{1,4}([.,]\\d{1,20})?([eE]\\+?0?\\d)?");

  private Barcodes() {}

  /**
   * The barcode within a name such as {@code SQK-NBD114-24_barcode07}, or a dual one; or nothing.
   */
  static String within(String text) {
    Matcher external = EXTERNAL.matcher(text);
    Matcher internal = INTERNAL.matcher(text);
    if (external.find() && internal.find()) {
      return dual(external.group(1), internal.group(1));
    }
    Matcher match = WITHIN.matcher(text);
    if (!match.find()) {
      return "";
    }
    return match.group(1) == null ? UNCLASSIFIED : numbered(match.group(1));
  }

  /**
   * A barcode as someone typed it in a sheet ({@code NB07}, {@code 7}, {@code 7.0}); others stay as
   * they are.
   */
  static String typed(String cell) {
    String plain = Normalizer.normalize(cell, Normalizer.Form.NFKC);
    if (DECIMAL.matcher(plain).matches()) {
      plain = new BigDecimal(plain.replace(',', '.')).stripTrailingZeros().toPlainString();
    }
    Matcher match = TYPED.matcher(plain);
    if (match.matches()) {
      return numbered(match.group(1));
    }
    String inside = within(plain);
    return inside.isEmpty() ? cell.toLowerCase(Locale.ROOT) : inside;
  }

  /** The one name of two barcodes, each given by its number or by a name that ends in it. */
  static String dual(String external, String internal) {
    return typed(external.replaceFirst("(?i)^external", "")).replace("barcode", "external")
        + "_"
        + typed(internal.replaceFirst("(?i)^internal", "")).replace("barcode", "internal");
  }

  /** Whether a name is only a barcode's, which other flow cells give to other samples. */
  static boolean isBare(String name) {
    return !name.isEmpty() && name.equalsIgnoreCase(within(name));
  }

  /** Whether a result of {@link #typed} is one of a kit's numbered barcodes. */
  static boolean isNumbered(String barcode) {
    return barcode.matches("barcode\\d+");
  }

  private static String numbered(String digits) {
    int number = Integer.parseInt(digits);
    return (number < 10 ? "barcode0" : "barcode") + number;
  }
}
