package io.nearmiss.core.io.table;

/**
 * One pattern of a file.
 *
 * @param name empty if the file gives none
 * @param column its column's heading or number if its row has several patterns, otherwise empty
 * @param place where it stands, for a message
 * @param chromosome that of a BED file's row, otherwise empty
 */
record NamedPattern(String name, String column, String letters, String place, String chromosome) {
  /** A name for this pattern alone, as one word. */
  String ownName() {
    return name.isEmpty() ? letters : oneWord(column.isEmpty() ? name : name + " " + column);
  }

  static String oneWord(String name) {
    return PatternCells.BLANKS.matcher(name).replaceAll("_");
  }
}
