package io.nearmiss.core.io.read;

import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Formats that users have and nearmiss does not read, known by how they start. */
public enum ForeignFormat {
  GENBANK("LOCUS {2,}\\S", true, "GenBank; convert it to FASTA"),
  EMBL("ID {3}\\S.*;", true, "EMBL or UniProt text; convert it to FASTA"),
  TWO_BIT("C'A\\x1a|\\x1aA'C", true, "2bit; convert it with twoBitToFa"),
  ALIGNMENT(
      "CLUSTAL|# STOCKHOLM|#NEXUS|##maf",
      true,
      "a multiple alignment; export its sequences as FASTA, without gaps"),
  GFA(
      "H\\tVN:Z:|S\\t\\S+\\t[A-Za-z*]+\\t\\w\\w:[A-Za-z]:",
      true,
      "a GFA graph; export its segments as FASTA"),
  SRA("NCBI\\.sra", true, "an SRA archive; convert it with fasterq-dump"),
  TRACE("ABIF\\x00|\\.sff\\x00|\\.scf\\x00", true, "a trace file; export its bases as FASTQ"),
  SNAPGENE("\\t?\\x00{3}\\x0eSnapGene", true, "a SnapGene file; export it as FASTA"),
  CRAM("CRAM[\\x01-\\x04]", true, "CRAM; convert it with samtools fastq"),
  POD5("[\\x89\\x8b]POD", true, "raw POD5 signal; call its bases first"),
  FAST5("\\x89HDF", true, "raw FAST5 signal; call its bases first"),
  SLOW5("BLOW5\\x01|#slow5_version", true, "raw SLOW5 signal; call its bases first"),
  TAR("(?s).{257}ustar[\\x00 ]", true, "a tar archive; unpack it first"),
  OTHER_ARCHIVE(
      "7z\\xbc\\xaf|Rar!\\x1a|\\x04\\x22M\\x18|\\x1f\\x9d",
      true,
      "a 7z, RAR, LZ4 or .Z archive; unpack it first"),
  UNMARKED_TEXT(
      "\\x00{0,3}(?:[\\t-~]\\x00{1,3}){2}",
      true, "UTF-16 or UTF-32 without a byte-order mark; save it as UTF-8"),
  GFF("##gff-version", false, "GFF, which annotates sequences; give their FASTA"),
  VCF(
      "##fileformat=VCF|BCF\\x02",
      false,
      "VCF, which lists variants; give a FASTA of the sequences"),
  OLD_OFFICE(
      "\\xd0\\xcf\\x11\\xe0",
      false,
      "an old or encrypted Excel or Word file; save it as CSV or plain text"),
  DOCUMENT("\\{\\\\rtf|%PDF-", false, "an RTF or PDF document; save it as plain text"),
  WEB_PAGE("(?i)<!doctype|<html|<\\?xml", false, "a web page or XML; did a download fail?"),
  LFS_POINTER(
      "version https://git-lfs", false, "a Git LFS pointer; fetch the file with git lfs pull");

  private final Pattern start;
  private final boolean mayHoldSequences;
  private final String advice;

  ForeignFormat(String start, boolean mayHoldSequences, String advice) {
    this.start = Pattern.compile(start);
    this.mayHoldSequences = mayHoldSequences;
    this.advice = advice;
  }

  /** The format of decompressed bytes that start like this, given as Latin-1. */
  public static Optional<ForeignFormat> of(String head) {
    return Stream.of(values()).filter(each -> each.start.matcher(head).lookingAt()).findFirst();
  }

  boolean mayHoldSequences() {
    return mayHoldSequences;
  }

  /** What it is, and what to do about it. */
  public String explanation() {
    return "this is " + advice;
  }
}
