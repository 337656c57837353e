package io.nearmiss.core.io.table;

/**
 * One pattern of a file.
 *
 * @param name empty if the file gives none
 * @param column its column's heading or number if its row has several patterns, otherwise empty
 * @param place where it stands, for a message
 * @param site where a BED file's row puts it
 */
record NamedPattern(String name, String column, String letters, String place, Site site) {
  record Site(String chromosome, long start) {
    static final Site NONE = new Site("", 0);
  }

  /** A name for this pattern alone, as one word. */
  String ownName() {
    return name.isEmpty() ? letters : oneWord(column.isEmpty() ? name : name + " " + column);
  }

  static String oneWord(String name) {
    return PatternCells.BLANKS.matcher(name).replaceAll("_");
  }
}
