package io.nearmiss.gateway.store;

import io.nearmiss.gateway.store.legacy.HitsV1;
import io.nearmiss.gateway.store.sql.Checksums;
import io.nearmiss.gateway.store.sql.Sql;
import io.nearmiss.node.ingest.BlockDigest;
import io.nearmiss.node.ingest.Commit;
import io.nearmiss.node.ingest.Counts;
import io.nearmiss.node.ingest.HitBlock;
import io.nearmiss.node.ingest.Position;
import io.nearmiss.node.ingest.WholeReads;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A run's hits, as blocks that are only ever appended, and the counts that move with them. */
public final class HitLog {
  /** Listings of headers come in pages, so that no reader holds the connection for long. */
  private static final int PAGE = 256;

  private static final String HEADERS =
      """
      SELECT id, input, resumes, first_seq, last_seq, keys, header
      FROM block LEFT JOIN block_checksum USING (id)
      """;

  private record Stored(LargeValues.Kept value, @Nullable Long checksum) {}

  /** What is filed with a block. {@code opensRead} if a read starts here and ends later. */
  private record Outline(long hits, boolean resumed, boolean opensRead, byte[] keys) {}

  /** What was stored in one step of time. */
  public record Step(Instant time, long reads, long bases, long hits) {}

  private final Database database;
  private final LargeValues large;

  HitLog(Database database, LargeValues large) {
    this.database = database;
    this.large = large;
  }

  /** Stores a commit in one transaction, and returns its block's header. */
  public Optional<BlockHeader> append(long input, Commit commit) {
    return database.write(
        sql -> {
          byte[] packed = commit.packedBlock();
          Optional<BlockHeader> header =
              packed == null
                  ? Optional.empty()
                  : Optional.of(insert(sql, input, outline(commit), packed));
          if (commit.wholeReads() != null) {
            LargeValues.Kept reads = large.keep(sql, commit.wholeReads());
            sql.update(
                "INSERT INTO whole_reads VALUES (?, ?, ?, ?)",
                header.orElseThrow().id(),
                reads.data(),
                reads.start(),
                reads.size());
          }
          Counts counts = commit.counts();
          Position position = commit.position();
          long now = System.currentTimeMillis();
          sql.update(
              """
              UPDATE input SET reads = ?, open_hits = ?, fingerprint = ?, open_fingerprint = ?,
                bases = bases + ?, hits = hits + ?, updated_at = ? WHERE id = ?
              """,
              position.reads(),
              position.openHits(),
              position.fingerprint(),
              position.openFingerprint(),
              counts.bases(),
              counts.hits(),
              now,
              input);
          sql.update(
              """
              INSERT INTO throughput VALUES (1, ?1, ?2, ?3, ?4), (60, ?1 / 60 * 60, ?2, ?3, ?4)
              ON CONFLICT DO UPDATE SET reads = reads + ?2, bases = bases + ?3, hits = hits + ?4
              """,
              now / 1000,
              counts.reads(),
              counts.bases(),
              counts.hits());
          for (var entry : commit.bySample().entrySet()) {
            addToSample(sql, entry.getKey(), entry.getValue());
          }
          return header;
        });
  }

  /** The next blocks that hold a seq above this one, oldest first. */
  public List<BlockHeader> after(long seq, int limit) {
    return headers("WHERE last_seq > ? ORDER BY last_seq, id LIMIT ?", seq, limit);
  }

  /** The next blocks from an id on, oldest first. */
  public List<BlockHeader> from(long id) {
    return headers("WHERE id >= ? ORDER BY id LIMIT ?", id, PAGE);
  }

  /** The next blocks from an id down, newest first. */
  public List<BlockHeader> downFrom(long id) {
    return headers("WHERE id <= ? ORDER BY id DESC LIMIT ?", id, PAGE);
  }

  public Optional<BlockHeader> last() {
    return headers("ORDER BY id DESC LIMIT 1").stream().findFirst();
  }

  /** The earlier blocks that end with the read which this block resumes. */
  public List<BlockHeader> resumedBy(BlockHeader block) {
    return headers(
        "WHERE id >= ? AND id < ? AND input = ? ORDER BY id",
        block.resumes(),
        block.id(),
        block.input());
  }

  public HitBlock block(BlockHeader header) {
    return block(header, _ -> true);
  }

  /**
   * A block that has passed its checks.
   *
   * @param plausible a further check for format 1, which may have been damaged before it got a
   *     checksum
   * @throws DamagedHitsException otherwise
   */
  public HitBlock block(BlockHeader header, Predicate<HitBlock> plausible) {
    Stored stored = stored(header);
    byte[] data = large.read(stored.value());
    if (data == null) {
      throw damaged(header);
    }
    HitBlock block;
    try {
      block = HitsV1.isBlock(data) ? HitsV1.block(data) : HitBlock.unpack(data);
    } catch (RuntimeException _) {
      throw damaged(header);
    }
    boolean sound =
        block.hits().size() == header.lastSeq() - header.firstSeq() + 1
            && (stored.checksum() == null || stored.checksum() == Checksums.of(data))
            && (!HitsV1.isBlock(data)
                || (Arrays.equals(BlockKeys.pack(block), header.keys().toBytes())
                    && plausible.test(block)));
    if (!sound) {
      throw damaged(header);
    }
    return block;
  }

  /** For hits that the counts promise and no block holds. */
  public static DamagedHitsException missing(long seq) {
    return new DamagedHitsException("the run's store is damaged: hit " + seq + " is missing");
  }

  private Stored stored(BlockHeader header) {
    return database
        .read(
            sql ->
                sql.first(
                    """
                    SELECT block.data AS data, large_start, large_size, block_checksum.data AS sum
                    FROM block LEFT JOIN block_checksum USING (id) WHERE id = ?
                    """,
                    row ->
                        new Stored(
                            LargeValues.Kept.of(row),
                            row.getObject("sum") == null ? null : row.getLong("sum")),
                    header.id()))
        .orElseThrow(() -> damaged(header));
  }

  private static DamagedHitsException damaged(BlockHeader header) {
    return new DamagedHitsException(
        "the run's stored hits "
            + header.firstSeq()
            + " to "
            + header.lastSeq()
            + " are damaged; restore its folder, search the reads again, or ask for the hits after="
            + header.lastSeq());
  }

  /** The reads that end in a block, in a run that keeps them. */
  public WholeReads wholeReads(BlockHeader header) {
    long id = header.id();
    Optional<LargeValues.Kept> kept =
        database.read(
            sql ->
                sql.first("SELECT * FROM whole_reads WHERE block = ?", LargeValues.Kept::of, id));
    byte[] packed = kept.isPresent() ? large.read(kept.get()) : null;
    if (packed == null) {
      throw new StoreException("the reads of block " + id + " are missing");
    }
    return WholeReads.unpack(packed);
  }

  public SortedMap<String, Counts> samples() {
    var samples = new TreeMap<String, Counts>();
    database
        .read(
            sql ->
                sql.list(
                    "SELECT * FROM sample", row -> Map.entry(row.getString("name"), counts(row))))
        .forEach(entry -> samples.put(entry.getKey(), entry.getValue()));
    return samples;
  }

  /** The first second in which anything was stored, or 0. */
  public long firstSecond() {
    return database.read(sql -> sql.number("SELECT min(second) FROM throughput WHERE span = 1"));
  }

  /**
   * The steps of this many seconds in which anything was stored, in order. Whole minutes come from
   * rows of their own, so a run of days is charted quickly.
   */
  public List<Step> throughput(long stepSeconds) {
    return database.read(
        sql ->
            sql.list(
                """
                SELECT second / ?1 * ?1, sum(reads), sum(bases), sum(hits)
                FROM throughput WHERE span = iif(?1 % 60 = 0, 60, 1) GROUP BY 1 ORDER BY 1
                """,
                row ->
                    new Step(
                        Instant.ofEpochSecond(row.getLong(1)),
                        row.getLong(2),
                        row.getLong(3),
                        row.getLong(4)),
                stepSeconds));
  }

  private List<BlockHeader> headers(String condition, Object... values) {
    return database.read(sql -> sql.list(HEADERS + condition, HitLog::header, values));
  }

  private static Outline outline(Commit commit) {
    BlockDigest digest = commit.digest();
    if (digest != null) {
      return new Outline(commit.counts().hits(), false, digest.open(), digest.keys());
    }
    HitBlock block = Objects.requireNonNull(commit.block());
    boolean opensRead = block.open() && !(block.resumed() && block.reads() == 1);
    return new Outline(block.hits().size(), block.resumed(), opensRead, BlockKeys.pack(block));
  }

  private BlockHeader insert(Sql sql, long input, Outline block, byte[] packed)
      throws SQLException {
    long id = sql.number("SELECT max(id) FROM block") + 1;
    long firstSeq = sql.number("SELECT max(last_seq) FROM block") + 1;
    long lastSeq = firstSeq + block.hits() - 1;
    long resumes =
        block.resumed() ? sql.number("SELECT open_block FROM input WHERE id = ?", input) : 0;
    byte[] keys = block.keys();
    LargeValues.Kept value = large.keep(sql, packed);
    sql.update(
        "INSERT INTO block VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
        id,
        input,
        resumes,
        firstSeq,
        lastSeq,
        keys,
        value.data(),
        value.start(),
        value.size());
    if (block.opensRead()) {
      sql.update("UPDATE input SET open_block = ? WHERE id = ?", id, input);
    }
    var header = new BlockHeader(id, input, resumes, firstSeq, lastSeq, new BlockKeys(keys));
    sql.update("INSERT INTO block_checksum VALUES (?, ?, NULL)", id, header.checksum());
    return header;
  }

  private static void addToSample(Sql sql, String sample, Counts counts) throws SQLException {
    sql.update(
        """
        INSERT INTO sample VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8) ON CONFLICT DO UPDATE
        SET reads = reads + ?2, bases = bases + ?3, hits = hits + ?4,
          reads_with_hits = reads_with_hits + ?5, too_short = too_short + ?6,
          cut_hits = cut_hits + ?7,
          duplex_parents = duplex_parents + ?8
        """,
        sample,
        counts.reads(),
        counts.bases(),
        counts.hits(),
        counts.readsWithHits(),
        counts.tooShort(),
        counts.cutHits(),
        counts.duplexParents());
  }

  private static Counts counts(ResultSet row) throws SQLException {
    return new Counts(
        row.getLong("reads"),
        row.getLong("bases"),
        row.getLong("hits"),
        row.getLong("reads_with_hits"),
        row.getLong("too_short"),
        row.getLong("cut_hits"),
        row.getLong("duplex_parents"));
  }

  private static BlockHeader header(ResultSet row) throws SQLException {
    var header =
        new BlockHeader(
            row.getLong(1),
            row.getLong(2),
            row.getLong(3),
            row.getLong(4),
            row.getLong(5),
            new BlockKeys(row.getBytes(6)));
    if (row.getObject(7) != null && row.getLong(7) != header.checksum()) {
      throw new DamagedHitsException("the run's index of hits is damaged at block " + header.id());
    }
    return header;
  }
}
