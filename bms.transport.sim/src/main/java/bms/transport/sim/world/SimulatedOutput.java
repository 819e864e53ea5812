package bms.transport.sim.world;

import bms.api.transport.OutputLine;
import bms.api.transport.TransportException;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** An output line into a simulation. */
public final class SimulatedOutput implements OutputLine {
  private final String name;
  private final SimulatedWorld world;
  private final Consumer<Boolean> wiredTo;
  private @Nullable OutputClaim hold;
  private boolean active;

  /** The consumer hears each change of level, inside the world's lock. */
  public SimulatedOutput(String name, SimulatedWorld world, Consumer<Boolean> wiredTo) {
    this.name = name;
    this.world = world;
    this.wiredTo = wiredTo;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public Claim claim(String owner) throws TransportException {
    return claim(owner, false);
  }

  @Override
  public Claim claim(String owner, boolean safeLevel) throws TransportException {
    return world.locked(
        () -> {
          world.requireOpen(name);
          if (hold != null) {
            throw new TransportException(
                name + " already belongs to " + hold.owner + "; give " + owner + " another line");
          }
          OutputClaim granted = new OutputClaim(owner, safeLevel);
          hold = granted;
          world.run(() -> drive(safeLevel));
          return granted;
        });
  }

  public boolean isActive() {
    return world.get(() -> active);
  }

  public Optional<String> owner() {
    return world.get(() -> Optional.ofNullable(hold).map(held -> held.owner));
  }

  /** Takes the line from its owner and lets it fall inactive, whatever its safe level. */
  public void release() {
    leaveAt(false);
  }

  private void leaveAt(boolean level) {
    world.run(
        () -> {
          hold = null;
          drive(level);
        });
  }

  private void drive(boolean level) {
    if (active != level) {
      active = level;
      wiredTo.accept(level);
    }
  }

  private final class OutputClaim implements Claim {
    private final String owner;
    private final boolean safeLevel;

    OutputClaim(String owner, boolean safeLevel) {
      this.owner = owner;
      this.safeLevel = safeLevel;
    }

    @Override
    public void set(boolean level) throws TransportException {
      world.locked(
          () -> {
            world.requireOpen(name);
            if (!equals(hold)) {
              throw new TransportException(name + " was released by " + owner + "; claim it again");
            }
            world.run(() -> drive(level));
            return this;
          });
    }

    @Override
    public void close() {
      world.run(
          () -> {
            if (equals(hold)) {
              leaveAt(safeLevel);
            }
          });
    }
  }
}
