package bms.bench;

import bms.api.FailureException;
import bms.api.Named;
import bms.api.command.Call;
import bms.api.command.Command;
import bms.api.command.Syntax;
import bms.api.transport.SpiBus;
import bms.api.transport.TransportException;
import java.util.List;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** The median time of a chain's frames on the bus {@code loop}. */
@Component
public final class SpiCommand implements Command {
  @Reference private volatile List<SpiBus> buses = List.of();

  @Override
  public Syntax syntax() {
    return Syntax.of("bench", "spi", "Time a chain's frames on a loop-back bus", "bench:spi");
  }

  @Override
  public void run(Call call) throws FailureException {
    SpiBus bus = Named.find(buses, SpiBus.class, "loop").orElseThrow();
    try {
      call.out().println(ChainFrames.medianMillis(bus));
    } catch (TransportException e) {
      throw new FailureException(String.valueOf(e.getMessage()), e);
    }
  }
}
