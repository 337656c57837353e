package io.nearmiss.core.report;

import java.io.IOException;
import java.io.Writer;
import java.util.stream.Stream;

/** Writes markup in which every value is text. */
record Html(Writer out) {
  void markup(String markup) throws IOException {
    out.write(markup);
  }

  /** Fills each {@code %s} of the markup with an escaped value. */
  @SuppressWarnings("AnnotateFormatMethod") // Some templates are chosen at run time.
  void add(String markup, Object... values) throws IOException {
    out.write(
        markup.formatted(Stream.of(values).map(value -> escaped(value.toString())).toArray()));
  }

  static String escaped(String text) {
    return CallText.oneLine(text)
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }
}
