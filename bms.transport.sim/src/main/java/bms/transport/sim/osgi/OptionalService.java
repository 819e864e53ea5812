package bms.transport.sim.osgi;

import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Passes an optional, dynamic reference on to its user, who gets null when the service goes. */
final class OptionalService<S> {
  private final AtomicReference<@Nullable S> bound = new AtomicReference<>();
  private final Consumer<@Nullable S> user;

  OptionalService(Consumer<@Nullable S> user) {
    this.user = user;
  }

  void bind(S service) {
    bound.set(service);
    user.accept(service);
  }

  /** A replacement is bound before its predecessor is unbound, and must then stay. */
  void unbind(S service) {
    if (bound.compareAndSet(service, null)) {
      user.accept(null);
    }
  }
}
