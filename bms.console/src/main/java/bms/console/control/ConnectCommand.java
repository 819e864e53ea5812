package bms.console.control;

import bms.api.BadInputException;
import bms.api.FailureException;
import bms.api.Fault;
import bms.api.Level;
import bms.api.Words;
import bms.api.command.Call;
import bms.api.command.Command;
import bms.api.command.Syntax;
import bms.api.pack.Connection;
import bms.api.pack.Pack;
import bms.api.pack.Snapshot;
import bms.console.gateway.PackFinder;
import bms.console.text.PackTitle;
import bms.views.gateway.Gateway;
import java.util.Optional;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Closes a pack's outputs, and waits to see how that goes. */
@Component
public final class ConnectCommand implements Command {
  /** Three precharges with the usual time-out, and their pauses. */
  private static final double PATIENCE_SECONDS = 25;

  private final Gateway gateway;

  @Activate
  public ConnectCommand(@Reference Gateway gateway) {
    this.gateway = gateway;
  }

  @Override
  public Syntax syntax() {
    return Syntax.of("bms", "connect", "Close a pack's contactors or enable lines", "connect rack")
        .required(Syntax.PACK, "The pack");
  }

  @Override
  public void run(Call call) throws BadInputException, FailureException, InterruptedException {

    Pack pack = new PackFinder(gateway).pack(call);
    pack.controls().from(call.origin()).connect();
    Snapshot after =
        SnapshotWaiter.await(
            gateway,
            pack,
            PATIENCE_SECONDS,
            it ->
                (it.connection() != Connection.WAITING && it.connection() != Connection.PRECHARGING)
                    || joinWait(it).isPresent());
    if (joinWait(after).isPresent()) {
      call.out()
          .println(
              PackTitle.of(after)
                  + ": it will join its bank by itself; "
                  + Words.printable(joinWait(after).orElseThrow().message()));
      return;
    } else if (after.connection() != Connection.CLOSED && after.connection() != Connection.NONE) {
      String why =
          after.faults().stream()
              .findFirst()
              .map(it -> it.kind() + ": " + it.message())
              .orElse("see 'events'");
      String verb =
          after.connection() == Connection.OPEN ? "it did not connect: " : "it is still trying: ";
      throw new FailureException(PackTitle.of(after) + ": " + verb + Words.printable(why));
    }
    call.out()
        .println(
            PackTitle.of(after)
                + ": connected"
                + (after.connection() == Connection.NONE ? "; it has no outputs" : ""));
    SnapshotWaiter.tellObstacles(after, call);
  }

  /**
   * A string may wait for hours with its order in force. Waiting only for its turn takes seconds.
   */
  private static Optional<Fault> joinWait(Snapshot pack) {
    return pack.faults().stream()
        .filter(it -> it.kind().equals("join-wait") && it.level() == Level.WARNING)
        .filter(any -> pack.connection() == Connection.WAITING && pack.strings().isEmpty())
        .findFirst();
  }
}
