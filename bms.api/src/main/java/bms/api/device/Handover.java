package bms.api.device;

import bms.api.transport.OutputLine;
import java.util.Map;
import org.osgi.annotation.versioning.ConsumerType;
import org.osgi.annotation.versioning.ProviderType;

/**
 * The capability to leave the hardware running during {@code swap}, so that the next driver need
 * not start it anew. The pack holds the driver's output lines meanwhile. It frees them at its stale
 * limit, when it stops, or when the next driver lacks this capability.
 *
 * <p>Unlike other capabilities, this one is called on any thread, also during a reading. Both
 * methods only store their argument, and return at once.
 */
@ConsumerType
public interface Handover {
  /** The driver is about to be stopped for a swap. It may use the keeper as it stops. */
  void expectSwap(Keeper keeper);

  /** Comes before the next driver's first call, and is repeated until that driver accepts. */
  void offer(Kept kept);

  /** Holds what a stopping driver leaves. */
  @ProviderType
  interface Keeper {
    /**
     * Call it only if the hardware is sound and safe to leave unwatched, with no cell bleeding.
     *
     * @param notes whatever the next driver needs, which may be another version or another driver
     * @return false if the driver must stop as usual, and free its lines itself
     */
    boolean keep(Map<String, String> notes, Map<OutputLine, OutputLine.Claim> lines);
  }

  /** What the last driver left. */
  @ProviderType
  interface Kept {
    Map<String, String> notes();

    Map<OutputLine, OutputLine.Claim> lines();

    /**
     * Takes the claims, to use or to close. Read the hardware back first, so that the lines still
     * fall if that hangs.
     *
     * @return false if it is too late, and the lines have been freed
     */
    boolean accept();
  }
}
