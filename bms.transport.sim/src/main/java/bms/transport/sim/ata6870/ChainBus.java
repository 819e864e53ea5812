package bms.transport.sim.ata6870;

import bms.api.transport.SpiBus;
import bms.api.transport.SpiFormat;
import bms.api.transport.TransportException;
import bms.transport.sim.world.SimulatedWorld;
import java.util.ArrayList;
import java.util.List;

/** The host's end of the SPI. It works out a whole transfer at once, then waits out its time. */
record ChainBus(String name, SimulatedWorld world, Chain chain, FrameRelay relay)
    implements SpiBus {
  @Override
  public List<byte[]> transfer(SpiFormat format, List<byte[]> frames) throws TransportException {
    List<byte[]> replies = new ArrayList<>(frames.size());
    long endNanos =
        world.locked(
            () -> {
              world.requireOpen(name);
              chain.advanceTo(world.nanos());
              for (byte[] frame : frames) {
                replies.add(relay.exchange(format, frame));
              }
              return chain.nanos();
            });
    world.pauseUntil(endNanos);
    return replies;
  }

  @Override
  public boolean simulated() {
    return true;
  }
}
