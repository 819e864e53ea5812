package bms.transport.sim.smbus;

import bms.api.transport.I2cMaster;
import bms.api.transport.SmBusException;
import bms.transport.sim.world.SimulatedWorld;
import java.util.List;

/**
 * The host's end of the {@link BusMedium}, with the controls of a test bench. Safe on any thread. A
 * transaction takes its wire time at 100 kHz on the clock, and a time-out 26 ms more.
 */
public final class SimulatedBus extends BusControls implements I2cMaster {
  private final String name;

  public SimulatedBus(String name, SimulatedWorld world, BusMedium medium) {
    super(world, medium);
    this.name = name;
  }

  @Override
  public byte[] transfer(int address, byte[] sent, int receive) throws SmBusException {
    return run(address, sent, receive, false);
  }

  @Override
  public byte[] transferCounted(int address, byte[] sent, int extra) throws SmBusException {
    return run(address, sent, extra, true);
  }

  @Override
  protected boolean canHave(BusFault fault) {
    return BusFault.Kind.ON_SMBUS.contains(fault.kind());
  }

  /** The last 1000 writes of other masters, oldest first, whether anyone listened or not. */
  public List<Transaction> broadcasts() {
    return world.get(medium::broadcasts);
  }

  private byte[] run(int address, byte[] sent, int wanted, boolean counted) throws SmBusException {
    if (address < 0 || address > 0x7F || wanted < 0) {
      throw new IllegalArgumentException("cannot read " + wanted + " bytes at address " + address);
    }
    Transfer transfer =
        occupy(
            () -> {
              if (world.isClosed()) {
                throw new SmBusException(
                    SmBusException.Kind.UNAVAILABLE,
                    "the simulator " + name + " was stopped or reconfigured");
              }
              Transfer begun = new Transfer(medium, world.nanos(), address, sent, wanted, counted);
              log(world.get(begun::run));
              return begun;
            },
            Transfer::endNanos);
    return transfer.result();
  }
}
