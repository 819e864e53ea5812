package bms.transport.sim.site;

import bms.api.transport.CanBus.Received;
import bms.api.transport.CanFrame;
import bms.transport.sim.can.CanPeer;
import bms.transport.sim.can.SimulatedCanBus;
import bms.transport.sim.inverter.CanInverter;
import bms.transport.sim.inverter.InverterAnswers;
import bms.transport.sim.world.SimulatedWorld;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The CAN socket of a site's inverter. */
final class InverterPort implements CanPeer {
  private final SiteModel model;
  private final SimulatedWorld world;
  private final CanInverter inverter;
  private final InverterAnswers answers;
  private volatile @Nullable SimulatedCanBus bus;

  InverterPort(
      SiteModel model, SimulatedWorld world, CanInverter inverter, InverterAnswers answers) {
    this.model = model;
    this.world = world;
    this.inverter = inverter;
    this.answers = answers;
  }

  /** Moves the cable to this bus, or pulls it. Call it under the site's lock. */
  void plugInto(@Nullable SimulatedCanBus next) {
    SimulatedCanBus old = bus;
    if (Objects.equals(old, next)) {
      return;
    } else if (old != null) {
      old.detach(this);
    }
    bus = next;
    if (next != null) {
      next.attach(this);
    }
  }

  @Override
  public void receive(CanFrame frame, long sentNanos) {
    world.run(
        () -> {
          if (!model.inverter.faults().contains(InverterFault.LOST_LINK)) {
            inverter.receive(frame, model.nanos(), sentNanos);
            answers.hear(frame, model.clockNanos());
            model.followFrames();
          }
        });
  }

  @Override
  public List<Received> takeSent() {
    return world.locked(
        () -> {
          List<Received> frames =
              answers.take(model.clockNanos(), model.stepNanos(), this::measure);
          boolean silent =
              model.inverter.faults().contains(InverterFault.LOST_LINK)
                  || model.inverter.faults().contains(InverterFault.SHUT_DOWN);
          return silent ? List.of() : frames;
        });
  }

  private InverterAnswers.Measured measure() {
    model.keepUp(world.nanos());
    return new InverterAnswers.Measured(
        model.link.volts(),
        model.inverter.settle(),
        model.enclosure.celsius(),
        inverter.socPercent().orElse(0));
  }
}
