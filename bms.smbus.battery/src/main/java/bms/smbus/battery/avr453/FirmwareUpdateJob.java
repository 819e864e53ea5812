package bms.smbus.battery.avr453;

import bms.api.FailureException;
import bms.api.device.FirmwareUpdate;
import bms.api.transport.SmBusException;
import bms.api.transport.SmBusException.Kind;
import bms.api.transport.TransportException;
import bms.smbus.battery.monitor.BatteryBay;
import bms.smbus.battery.protocol.SmBusPort;
import bms.smbus.battery.protocol.ValueText;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One firmware update. The battery starts its application only if the first word of flash is not
 * blank. So page 0 is erased first and written last, when all else is verified, and an update that
 * is cut off in between leaves the boot loader waiting for the next try.
 */
final class FirmwareUpdateJob implements FirmwareUpdate.Job {
  private static final byte[] BLANK = FirmwareImage.blank(FirmwareImage.PAGE);

  private static final int LAST_PAGE = FirmwareImage.BOOT_START - FirmwareImage.PAGE;

  /** A piece of work that can be repeated from its beginning. */
  private interface Step {
    void run(BootLoader loader) throws SmBusException, FailureException;
  }

  private final BatteryBay bay;
  private final FirmwareImage image;
  private final List<Step> steps = new ArrayList<>();
  private final int firstVerification;
  private @Nullable BootLoader loader;
  private int done;
  private int firstPageFailures;

  /** Whether a whole application ran until this update stopped it. */
  private boolean activated;

  private boolean changed;
  private volatile boolean over;

  FirmwareUpdateJob(BatteryBay bay, FirmwareImage image) {
    this.bay = bay;
    this.image = image;
    steps.add(BootLoader::resynchronize);
    steps.add(BootLoader::findLayout);
    if (image.hasFlash()) {
      steps.add(this::eraseFirstPage);
      for (int page = FirmwareImage.PAGE;
          page < FirmwareImage.BOOT_START;
          page += FirmwareImage.PAGE) {
        int address = page;
        steps.add(boot -> write(boot, address));
      }
    } else {
      steps.add(this::requireApplication);
    }
    image.eepromRuns().forEach(run -> steps.add(boot -> write(boot, run)));
    firstVerification = steps.size();
    image.eepromRuns().forEach(run -> steps.add(boot -> verify(boot, run)));
    if (image.hasFlash()) {
      for (int page = FirmwareImage.PAGE;
          page < FirmwareImage.BOOT_START;
          page += FirmwareImage.PAGE) {
        int address = page;
        steps.add(boot -> verify(boot, address));
      }
      steps.add(this::writeFirstPage);
    }
    steps.add(FirmwareUpdateJob::start);
  }

  @Override
  public List<String> plan() {
    return image.summary();
  }

  @Override
  public String check() throws FailureException {
    return bay.use(() -> isWaiting() ? "it waits in its boot loader" : "it is an AVR453 at rest");
  }

  /** The read-only check. Returns whether the boot loader runs already. */
  private boolean isWaiting() throws TransportException, FailureException {
    Avr453Guards.requireModel(bay.settings());
    if (Avr453Guards.isInBootLoader(bay.port())) {
      return true;
    }
    Avr453Guards.requireRest(bay, Avr453Guards.requireApplication(bay));
    return false;
  }

  @Override
  public double step() throws FailureException {
    if (over) {
      throw new FailureException("the update is over");
    }
    try {
      bay.use(this, this::advance);
    } catch (FailureException e) {
      String advice = loader == null ? "" : retreat(loader);
      end();
      throw new FailureException(e.getMessage() + advice, e);
    }
    if (done == steps.size() || over) {
      end();
    }
    return (double) done / steps.size();
  }

  private int advance() throws TransportException, FailureException {
    if (loader == null) {
      boolean waiting = isWaiting();
      loader = new BootLoader(bay.port());
      bay.reserve(this);
      if (!waiting) {
        activated = true;
        if (!loader.activate()) {
          loader = null;
          throw new FailureException(
              "the battery restarted instead of entering its boot loader, and has lost its gauge; a"
                  + " full discharge and charge restores that. Its firmware is unchanged. Atmel's"
                  + " stock firmware does this at each try, until a hardware programmer replaces it"
                  + " with one that sets MCUSR = 0 before the jump");
        }
      }
      return done;
    }
    for (int tried = 1; ; tried++) {
      try {
        if (tried > 1) {
          loader.resynchronize();
        }
        int failures = firstPageFailures;
        steps.get(done).run(loader);
        // A write that missed page 0 may have hit another, so all is verified again.
        done = failures == firstPageFailures ? done + 1 : firstVerification;
        return done;
      } catch (SmBusException e) {
        if (tried == SmBusPort.TRIES || e.kind() == Kind.UNAVAILABLE) {
          throw e;
        }
      }
    }
  }

  /**
   * After a failure, restarts an application that is still unchanged, since only it guards the
   * cells. Returns advice.
   */
  private String retreat(BootLoader boot) {
    if (changed) {
      return ". The update is not finished; run the command again";
    } else if (activated && restarts(boot)) {
      return ". Nothing was changed, and the battery runs again";
    }
    return ". Nothing was changed, but the battery may wait in its boot loader: run the command"
        + " again, or restart the battery";
  }

  private boolean restarts(BootLoader boot) {
    try {
      return bay.use(
          this,
          () -> {
            if (Avr453Guards.isInBootLoader(boot.port())) {
              start(boot);
            }
            return Avr453Guards.runsAnApplication(boot.port());
          });
    } catch (FailureException e) {
      return false;
    }
  }

  private void eraseFirstPage(BootLoader boot) throws SmBusException, FailureException {
    changed = true;
    boot.erasePage(0);
    boot.enableReading(0);
    if (!boot.pageHolds(0, BLANK)) {
      throw new SmBusException(Kind.DISTURBED, "page 0 is not erased; lock bits may protect it");
    } else if (boot.pageHolds(0, image.page(0))) {
      throw new FailureException("the boot loader's Verify passes anything, so it proves nothing");
    }
  }

  private void requireApplication(BootLoader boot) throws SmBusException, FailureException {
    if (!activated) {
      // An earlier update may have been cut off after an erase.
      boot.enableReading(LAST_PAGE);
    }
    if (boot.pageHolds(0, BLANK)) {
      throw new FailureException("the battery has no application, and the file holds only EEPROM");
    }
  }

  private void write(BootLoader boot, int address) throws SmBusException {
    boot.erasePage(address);
    // The last page is written even if blank, which makes flash readable for the verification.
    if (address == LAST_PAGE || !Arrays.equals(image.page(address), BLANK)) {
      boot.writePage(address, image.page(address));
    }
  }

  private void write(BootLoader boot, FirmwareImage.Run run) throws SmBusException {
    changed = true;
    boot.writeEeprom(run.address(), run.bytes().toByteArray());
  }

  private void verify(BootLoader boot, int address) throws SmBusException {
    if (!boot.pageHolds(address, image.page(address))) {
      throw differs("flash", address);
    }
  }

  private static void verify(BootLoader boot, FirmwareImage.Run run) throws SmBusException {
    if (!boot.eepromHolds(run.address(), run.bytes().toByteArray())) {
      throw differs("EEPROM", run.address());
    }
  }

  /**
   * A difference counts as a bus disturbance and is retried, since the bytes to compare with had no
   * PEC either.
   */
  private static SmBusException differs(String memory, int address) {
    return new SmBusException(
        Kind.DISTURBED, memory + " at " + ValueText.hex(address) + " differs from the file");
  }

  /**
   * Page 0 is still blank, and is not erased again: a corrupted erase could hit a page that is
   * verified already.
   */
  private void writeFirstPage(BootLoader boot) throws SmBusException, FailureException {
    boot.writePage(0, image.page(0));
    if (!boot.pageHolds(0, image.page(0))) {
      eraseFirstPage(boot);
      if (++firstPageFailures == SmBusPort.TRIES) {
        throw new FailureException("flash at 0x0000 differs from the file");
      }
    }
  }

  private static void start(BootLoader boot) throws SmBusException, FailureException {
    for (int i = 0; i < SmBusPort.TRIES; i++) {
      if (i == 0 || Avr453Guards.isInBootLoader(boot.port())) {
        boot.exit();
      }
      boot.port().clock().pause(BootLoader.START_NANOS);
      if (Avr453Guards.runsAnApplication(boot.port())) {
        return;
      }
    }
    throw new FailureException(
        "the image is written and verified, but the battery does not answer");
  }

  @Override
  public void end() {
    over = true;
    bay.release(this);
  }
}
