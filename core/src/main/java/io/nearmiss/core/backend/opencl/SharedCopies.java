package io.nearmiss.core.backend.opencl;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** One copy of some data on each device, for as long as any search uses it. Thread-safe. */
public final class SharedCopies<T> {
  /** One search's use of a copy. */
  public static final class Use<T> implements AutoCloseable {
    private final SharedCopies<T> owner;
    private final Device device;
    private final Object original;
    private final T copy;

    private Use(SharedCopies<T> owner, Device device, Object original, T copy) {
      this.owner = owner;
      this.device = device;
      this.original = original;
      this.copy = copy;
    }

    public T get() {
      return copy;
    }

    @Override
    public void close() {
      owner.end(this);
    }
  }

  private final List<Use<T>> uses = new ArrayList<>();
  private final Consumer<T> release;

  public SharedCopies(Consumer<T> release) {
    this.release = release;
  }

  /** The device's copy of this very object, which is uploaded if there is none. */
  public synchronized Use<T> use(Device device, Object original, Supplier<T> upload) {
    uses.add(new Use<>(this, device, original, copyInUse(device, original).orElseGet(upload)));
    return uses.getLast();
  }

  private synchronized void end(Use<T> use) {
    if (uses.remove(use) && copyInUse(use.device, use.original).isEmpty()) {
      release.accept(use.copy);
    }
  }

  @SuppressWarnings("ReferenceEquality") // Comparing contents would cost as much as uploading them.
  private Optional<T> copyInUse(Device device, Object original) {
    return uses.stream()
        .filter(use -> use.original == original && use.device.equals(device))
        .map(Use::get)
        .findAny();
  }
}
