package bms.console.device;

import bms.api.BadInputException;
import bms.api.FailureException;
import bms.api.Words;
import bms.api.command.Call;
import bms.api.command.Command;
import bms.api.command.Syntax;
import bms.api.device.SelfTest;
import bms.api.device.SelfTest.Result;
import bms.api.device.SelfTest.Verdict;
import bms.api.pack.Pack;
import bms.console.gateway.PackFinder;
import bms.console.text.PackTitle;
import bms.console.text.TextStyle;
import bms.console.text.TextTable;
import bms.views.gateway.Gateway;
import java.util.List;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Runs a device's tests of itself and its wiring. */
@Component
public final class SelfTestCommand implements Command {
  private final Gateway gateway;

  @Activate
  public SelfTestCommand(@Reference Gateway gateway) {
    this.gateway = gateway;
  }

  @Override
  public Syntax syntax() {
    return Syntax.of("bms", "selftest", "Test a pack's device and its wiring", "selftest rack")
        .required(Syntax.PACK, "The pack");
  }

  @Override
  public void run(Call call) throws BadInputException, FailureException, InterruptedException {
    Pack pack = new PackFinder(gateway).pack(call);
    List<Result> results = pack.use(SelfTest.class, SelfTest::selfTest);
    TextTable table = new TextTable("TEST", "VERDICT", "DETAIL");
    for (Result result : results) {
      table.row().add(result.test()).add(Words.of(result.verdict()), styleOf(result.verdict()));
      table.add(result.detail());
    }
    String title = PackTitle.of(pack.snapshot());
    call.out().println("Self-test of " + title);
    table.wrapped(call.screen()).forEach(call.out()::println);
    List<String> failed =
        results.stream()
            .filter(each -> each.verdict() == Verdict.FAILED)
            .map(Result::test)
            .toList();
    if (!failed.isEmpty()) {
      throw new FailureException(
          title + ": the self-test failed: " + Words.printable(String.join(", ", failed)));
    }
  }

  private static TextStyle styleOf(Verdict verdict) {
    return switch (verdict) {
      case PASSED -> TextStyle.GREEN;
      case FAILED -> TextStyle.RED;
      default -> TextStyle.YELLOW;
    };
  }
}
