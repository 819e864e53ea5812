package bms.ata6870.chain;

import bms.api.device.Counters;
import bms.api.time.Clock;
import bms.api.transport.TransportException;
import bms.ata6870.chain.ResultCollector.Sample;
import bms.ata6870.config.StackSettings;
import bms.ata6870.config.TransportLookup;
import bms.ata6870.protocol.ChipIds;
import bms.ata6870.protocol.Operation;
import java.util.List;
import java.util.function.ToIntFunction;

/** The parts of one stack that every kind of measurement needs. */
public record ChainAccess(
    StackSettings settings,
    Clock clock,
    Counters<StackCounter> counters,
    Chain chain,
    SpiLink link,
    ConversionTrigger trigger,
    ResultCollector collector,
    BalancingSwitches switches) {

  public static ChainAccess of(
      StackSettings settings, TransportLookup transports, Clock clock, FrameTrace trace) {
    Counters<StackCounter> counters = new Counters<>(StackCounter.class);
    Chain chain = new Chain(settings.layout());
    SpiLink link = new SpiLink(clock, trace, settings.sckHertzFor(ChipIds.MOST_CHIPS));
    return new ChainAccess(
        settings,
        clock,
        counters,
        chain,
        link,
        new ConversionTrigger(settings, link, transports, clock),
        new ResultCollector(settings, link, counters),
        new BalancingSwitches(settings, chain, link, clock));
  }

  /** Converts with the switches held in a pattern, and leaves them in that pattern. */
  public List<Sample> measure(List<Chip> chips, Operation operation, ToIntFunction<Chip> pattern)
      throws TransportException, InterruptedException {
    switches.hold(pattern);
    List<Chip> ready = chips.stream().filter(Chip::ready).toList();
    trigger.convert(ready, operation);
    return collector.collect(ready, operation);
  }
}
