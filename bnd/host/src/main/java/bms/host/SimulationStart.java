package bms.host;

import bms.api.BadInputException;
import bms.api.Words;
import bms.api.config.Settings;
import bms.launcher.protocol.GatewayKind;
import bms.launcher.protocol.HostContract;
import bms.views.gateway.AuditFinding;
import bms.views.gateway.ConfigurationAudit;
import bms.views.gateway.Gateway;
import bms.views.gateway.OsgiGateway;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/**
 * Starts the configuration on a simulation's folder: all of it or none, and always in one order.
 * The launcher calls it once the bundles run.
 */
@Component(property = HostContract.ROLE + "=" + HostContract.SIMULATION_START)
public final class SimulationStart implements Supplier<List<String>> {
  private final BundleContext context;
  private final CfgInstaller installer;
  private final SimulationTime time;
  private final GatewayKind kind;

  @Activate
  public SimulationStart(
      BundleContext context, @Reference CfgInstaller installer, @Reference SimulationTime time) {
    this.context = context;
    this.installer = installer;
    this.time = time;
    kind = GatewayKind.of(context);
  }

  @Override
  public List<String> get() {
    try (OsgiGateway gateway = new OsgiGateway(context)) {
      installer.installPlugins();
      List<String> refusals = refusals(gateway);
      if (refusals.isEmpty()) {
        time.begin();
        installer.release();
      }
      return refusals;
    } catch (BadInputException e) {
      return List.of(String.valueOf(e.getMessage()));
    } catch (IOException e) {
      return List.of(Words.printable("the simulation cannot start: " + e));
    }
  }

  private List<String> refusals(Gateway gateway) throws BadInputException {
    Map<String, Bundle> barred = new TreeMap<>();
    for (Bundle bundle : context.getBundles()) {
      if (!kind.admits(bundle)) {
        barred.put(String.valueOf(bundle.getSymbolicName()), bundle);
      }
    }
    Map<String, Gateway.Owner> owners = gateway.owners();
    List<String> refusals = new ArrayList<>();
    List<Settings> used = new ArrayList<>();
    List<String> off = new ArrayList<>();
    for (Settings each : installer.all()) {
      Gateway.Owner owner = owners.get(each.type());
      Bundle bundle = owner == null ? null : barred.get(owner.bundle());
      if (bundle == null) {
        used.add(each);
      } else if (GatewayKind.isOutlet(bundle)) {
        off.add(each.source());
      } else {
        refusals.add(refusal(each, bundle));
      }
    }
    if (refusals.isEmpty() && !off.isEmpty()) {
      System.err.println("Network outlets stay off in a simulation: " + String.join(", ", off));
    }
    if (!refusals.isEmpty() || kind != GatewayKind.SIMULATED_TIME) {
      return refusals;
    }
    installer.fixTo(used);
    return errors(new ConfigurationAudit(gateway));
  }

  private String refusal(Settings settings, Bundle bundle) {
    return Words.printable(
        "%s: the type %s is refused, since %s %s. %s"
            .formatted(
                settings.source(),
                settings.type(),
                bundle.getSymbolicName(),
                GatewayKind.objection(bundle),
                kind == GatewayKind.SIMULATED_TIME
                    ? "Simulate a copy of the folder with a simulator in place of this file"
                    : "This data folder holds a simulation; give another --data"));
  }

  /**
   * A gateway runs every valid file. A simulation refuses any error, since half a site would
   * mislead.
   */
  private static List<String> errors(ConfigurationAudit audit) {
    return audit.findings().stream()
        .filter(AuditFinding::isError)
        .map(AuditFinding::message)
        .toList();
  }
}
