package bms.console.device;

import bms.api.BadInputException;
import bms.api.FailureException;
import bms.api.Words;
import bms.api.command.Call;
import bms.api.command.Command;
import bms.api.command.Syntax;
import bms.api.device.FirmwareUpdate;
import bms.api.device.FirmwareUpdate.Job;
import bms.api.pack.Pack;
import bms.console.command.ConfirmationFlag;
import bms.console.gateway.DeviceOption;
import bms.console.gateway.PackFinder;
import bms.console.text.PackTitle;
import bms.console.text.ProgressReporter;
import bms.views.gateway.Gateway;
import java.util.concurrent.atomic.AtomicBoolean;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Updates a battery's firmware. */
@Component
public final class FirmwareCommand implements Command {
  private static final String EEPROM = "--eeprom";
  private static final String DRY_RUN = "--dry-run";
  private static final String OVERWRITE = "--overwrite-calibration";
  private static final String UNFINISHED =
      "The update is not finished. Run the command again to finish it";

  private final Gateway gateway;

  @Activate
  public FirmwareCommand(@Reference Gateway gateway) {
    this.gateway = gateway;
  }

  @Override
  public Syntax syntax() {
    return Syntax.of(
            "bms", "firmware", "Update a battery's firmware", "firmware laptop battery.hex --yes")
        .required(Syntax.PACK, "The pack")
        .required(Syntax.FILE, "The image, in Intel HEX")
        .option(DeviceOption.OPTION, "NAME", DeviceOption.HELP)
        .option(EEPROM, Syntax.FILE, "EEPROM data, in Intel HEX from address 0")
        .flag(OVERWRITE, "Let the files replace the calibration")
        .flag(DRY_RUN, "Check files and battery, and write nothing")
        .flag(ConfirmationFlag.FLAG, ConfirmationFlag.HELP);
  }

  @Override
  public void run(Call call) throws BadInputException, FailureException, InterruptedException {
    Pack pack = new PackFinder(gateway).pack(call);
    Job job =
        DeviceOption.use(pack, call, FirmwareUpdate.class, updater -> updater)
            .prepare(call.path(Syntax.FILE).orElseThrow(), call.path(EEPROM), call.flag(OVERWRITE));
    String which = call.text(DeviceOption.OPTION).map(name -> ", device " + name).orElse("");
    String title = PackTitle.of(pack.snapshot()) + Words.printable(which);
    if (!call.flag(DRY_RUN)) {
      ConfirmationFlag.require(
          call,
          title
              + ": an update replaces the program that guards the cells, and "
              + DRY_RUN
              + " shows how");
    }
    String standing = DeviceOption.use(pack, call, FirmwareUpdate.class, updater -> job.check());
    call.out().println(title + ": " + Words.printable(standing));
    job.plan().forEach(line -> call.out().println(Words.printable(line)));
    if (call.flag(DRY_RUN)) {
      call.out().println("Dry run: nothing was written.");
      return;
    }
    DeviceOrderEvent.record(pack, call, "firmware", "began a firmware update" + which);
    update(pack, job, call);
    call.out().println("Written and verified; the battery runs again.");
  }

  private void update(Pack pack, Job job, Call call) throws FailureException, InterruptedException {
    // A failed step gives its own advice. This advice is for a step that cannot run without a
    // driver.
    AtomicBoolean betweenSteps = new AtomicBoolean();
    try (ProgressReporter progress = new ProgressReporter("Updating", call, gateway.clock())) {
      for (double done = 0; done < 1; progress.update(done)) {
        done =
            DeviceOption.use(
                pack,
                call,
                FirmwareUpdate.class,
                updater -> {
                  betweenSteps.set(false);
                  return job.step();
                });
        betweenSteps.set(true);
      }
    } catch (FailureException e) {
      throw betweenSteps.get() ? new FailureException(e.getMessage() + ". " + UNFINISHED, e) : e;
    } catch (InterruptedException e) {
      call.err().println(UNFINISHED + ".");
      throw e;
    } finally {
      job.end();
      pack.readNow();
    }
  }
}
