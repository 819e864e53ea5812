package bms.tests.hunt;

import bms.api.Flow;
import bms.api.Named;
import bms.api.transport.OutputLine;
import bms.api.transport.TransportException;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;

/** The MOSFET lines that one string's serial driver offers, with the order that each has. */
final class MosfetLines {
  private final Site site;
  private final List<WatchedLine> lines = new ArrayList<>();

  MosfetLines(Site site) {
    this.site = site;
  }

  /** For a driver, which registers its lines there. */
  BundleContext context(ProcessScheduler process) {
    return (BundleContext)
        Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {BundleContext.class},
            (proxy, method, arguments) ->
                method.getName().equals("registerService")
                    ? register(new WatchedLine((OutputLine) arguments[1], process))
                    : null);
  }

  private Object register(WatchedLine line) {
    lines.removeIf(it -> it.process.isDead());
    lines.add(line);
    site.gateway.bindAll();
    return Proxy.newProxyInstance(
        getClass().getClassLoader(),
        new Class<?>[] {ServiceRegistration.class},
        (proxy, method, arguments) -> {
          lines.remove(line);
          site.gateway.bindAll();
          return null;
        });
  }

  void join(List<Named> services) {
    lines.stream().filter(it -> !it.process.isDead()).forEach(services::add);
  }

  Optional<WatchedLine> line(Flow direction) {
    return lines.stream()
        .filter(it -> !it.process.isDead())
        .filter(it -> it.keepsState().orElseThrow().direction() == direction)
        .findFirst();
  }

  /** A driver's line, which notes its owner's last order. */
  final class WatchedLine implements OutputLine {
    /** Whether the MOSFET is to conduct; null until an owner has said so. */
    @Nullable Boolean order;

    /** When it was offered, or last changed hands. */
    double ownedSeconds = site.clock.seconds();

    private final OutputLine line;
    private final ProcessScheduler process;

    private WatchedLine(OutputLine line, ProcessScheduler process) {
      this.line = line;
      this.process = process;
    }

    @Override
    public String name() {
      return line.name();
    }

    @Override
    public Claim claim(String owner) throws TransportException {
      return line.claim(owner);
    }

    @Override
    public Claim adopt(String owner, boolean released) throws TransportException {
      Claim claim = line.adopt(owner, released);
      changeHands();
      return new Claim() {
        private boolean closed;

        @Override
        public void set(boolean active) throws TransportException {
          claim.set(active);
          order = active;
        }

        @Override
        public void close() {
          claim.close();
          if (!closed) {
            closed = true;
            changeHands();
          }
        }
      };
    }

    private void changeHands() {
      order = null;
      ownedSeconds = site.clock.seconds();
    }

    @Override
    public Optional<ReadBack> readBack() {
      return line.readBack();
    }

    @Override
    public Optional<KeepsState> keepsState() {
      return line.keepsState();
    }
  }
}
