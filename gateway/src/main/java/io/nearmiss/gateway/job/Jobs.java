package io.nearmiss.gateway.job;

import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.gateway.api.DamagedFolders;
import io.nearmiss.gateway.api.Limits;
import io.nearmiss.gateway.api.Refusal;
import io.nearmiss.gateway.api.Refusal.Kind;
import io.nearmiss.gateway.context.Context;
import io.nearmiss.gateway.reference.References;
import io.nearmiss.gateway.store.ReferenceRow;
import io.nearmiss.gateway.store.StoreException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SequencedMap;
import java.util.UUID;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/**
 * The jobs of one kind, each in a folder. They hold their references until deleted. Thread-safe.
 */
public final class Jobs<S extends JobSettings> implements AutoCloseable {
  /** One job uses every worker; a second lets a small one pass a long one. */
  private static final int AT_ONCE = 2;

  private final Context context;
  private final References references;
  private final String kind;
  private final Job.Work<S> work;
  private final Path area;
  private final SequencedMap<String, Job<S>> byId = new LinkedHashMap<>();
  private final DamagedFolders damaged;
  private final ExecutorService threads;

  /** Takes up the stored jobs. Make these before {@link References#sweep}. */
  public static Jobs<ComparisonSettings> comparisons(Context context, References references) {
    return new Jobs<>(context, references, "comparison", ComparisonSettings.class, Comparison::run);
  }

  public static Jobs<AlignmentSettings> alignments(Context context, References references) {
    return new Jobs<>(
        context, references, "alignment", AlignmentSettings.class, AlignmentScore::run);
  }

  private Jobs(
      Context context, References references, String kind, Class<S> type, Job.Work<S> work) {
    this.context = context;
    this.references = references;
    this.kind = kind;
    this.work = work;
    area = context.folder().area(kind + "s");
    threads =
        Executors.newFixedThreadPool(
            AT_ONCE, Thread.ofPlatform().name("nearmiss-" + kind + "-", 1).daemon().factory());
    List<Map.Entry<Instant, JobRecord<S>>> stored = new ArrayList<>();
    damaged = new DamagedFolders(context.folder(), kind, folder -> stored.add(load(folder, type)));
    stored.stream().sorted(Map.Entry.comparingByKey()).forEach(each -> admit(each.getValue()));
  }

  public synchronized Job<S> create(S settings) {
    Limits.requireBelow(byId.size(), context.limits().runs(), kind + "s", "delete one");
    context.folder().requireRoom();
    // Under the references' own lock, neither can be deleted before it is held.
    synchronized (references) {
      ReferenceRow query = references.get(settings.query());
      ReferenceRow target = references.get(settings.target());
      if (query.letters() > ByteRows.MAX_BYTES) {
        throw new Refusal(
            Kind.TOO_LARGE,
            "%s has %d letters, and a query may have %d; make it the target, or split it"
                .formatted(query.name(), query.letters(), ByteRows.MAX_BYTES));
      }
      var record =
          new JobRecord<>(
              JobRecord.FORMAT,
              UUID.randomUUID().toString(),
              settings,
              query.sha256(),
              target.sha256(),
              query.letters(),
              target.letters(),
              Instant.now().toString(),
              null);
      try {
        Path folder = Files.createDirectory(context.folder().scratch());
        record.write(context.folder(), folder);
        context.folder().publish(folder, area.resolve(record.id()));
      } catch (IOException e) {
        throw StoreException.of(e);
      }
      return admit(record);
    }
  }

  /** Newest first. */
  public synchronized List<JobView> list() {
    return byId.sequencedValues().reversed().stream().map(Job::view).toList();
  }

  public synchronized Job<S> get(String id) {
    Job<S> job = byId.get(id);
    if (job == null) {
      throw damaged.refusal(id);
    }
    return job;
  }

  public DamagedFolders damaged() {
    return damaged;
  }

  public void delete(String id) {
    if (damaged.delete(id)) {
      return;
    }
    Job<S> job;
    synchronized (this) {
      job = get(id);
      byId.remove(id);
    }
    job.stop();
    context.folder().remove(job.folder);
    references.release(job.query);
    references.release(job.target);
  }

  /** Stops all work; the next start goes on with it. */
  @Override
  public synchronized void close() {
    // Newest first, so that no waiting job starts in the place of a stopped one.
    byId.sequencedValues().reversed().forEach(Job::stop);
    threads.shutdown();
  }

  private Job<S> admit(JobRecord<S> record) {
    var job =
        new Job<>(
            context,
            area.resolve(record.id()),
            record,
            references.bySha256(record.query()),
            references.bySha256(record.target()));
    references.hold(job.query);
    references.hold(job.target);
    byId.put(record.id(), job);
    if (record.end() == null) {
      threads.execute(() -> job.run(work));
    }
    return job;
  }

  /** A record with the time of its creation. */
  private Map.Entry<Instant, JobRecord<S>> load(Path folder, Class<S> type) throws IOException {
    JobRecord<S> record = JobRecord.read(folder, type);
    if (!folder.equals(area.resolve(record.id()))) {
      throw new IOException("it is a copy of " + record.id());
    }
    return Map.entry(Instant.parse(record.createdAt()), record);
  }
}
