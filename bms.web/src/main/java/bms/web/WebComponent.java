package bms.web;

import bms.api.Part;
import bms.api.config.ConfiguredPart;
import bms.api.config.DataFolder;
import bms.api.config.IdlePart;
import bms.api.device.Device;
import bms.api.history.History;
import bms.api.pack.Inverter;
import bms.api.pack.JsonViews;
import bms.api.pack.Pack;
import bms.api.pack.PackReports;
import bms.api.time.Clock;
import bms.web.routes.GatewayView;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.service.cm.ManagedServiceFactory;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferencePolicyOption;
import org.osgi.service.metatype.annotations.Designate;
import org.slf4j.LoggerFactory;

/** The web page, for as long as {@code bms.web.cfg} exists. */
@Component(
    configurationPid = WebSettings.TYPE,
    configurationPolicy = ConfigurationPolicy.REQUIRE,
    service = Part.class,
    immediate = true)
@Designate(ocd = WebKeys.class)
public final class WebComponent extends ConfiguredPart<Part> {
  @Reference private volatile List<Pack> packs = List.of();
  @Reference private volatile List<History> histories = List.of();
  @Reference private volatile List<Inverter> inverters = List.of();

  @Reference(
      target = "(service.pid=" + JettyServer.PID + ")",
      policyOption = ReferencePolicyOption.GREEDY)
  private List<ManagedServiceFactory> servers = List.of();

  private final BundleContext context;
  private final Path data;
  private final GatewayView gateway;

  @Activate
  public WebComponent(
      BundleContext context,
      @Reference Clock clock,
      @Reference JsonViews views,
      @Reference PackReports reports,
      @Reference DataFolder data) {
    super(WebOutlet.NAME, "the web page");
    this.context = context;
    this.data = data.path();
    gateway =
        new GatewayView(
            () -> packs,
            () -> histories.stream().findFirst(),
            () -> inverters,
            views,
            reports,
            clock,
            this::bundles);
  }

  /** If Felix's Jetty is set to wait for a configuration, this component starts the server. */
  static boolean hasOwnServer(BundleContext context) {
    return Boolean.parseBoolean(context.getProperty(JettyServer.PID + ".require.config"));
  }

  @Activate
  @Modified
  void configure(Map<String, Object> properties) {
    if (Boolean.parseBoolean(context.getProperty(Device.MONITOR_ONLY))) {
      run("", () -> new IdlePart(WebOutlet.NAME), part -> {});
    } else {
      apply(properties, WebSettings::of, this::open, WebOutlet::close)
          .ifPresent(LoggerFactory.getLogger(WebComponent.class)::warn);
    }
  }

  private WebOutlet open(WebSettings settings) {
    WebOutlet.Starter starter =
        () ->
            servers.isEmpty()
                ? Optional.empty()
                : Optional.of(new JettyServer(servers.get(0), settings, context));
    return new WebOutlet(
        settings,
        gateway,
        data,
        Optional.of(starter).filter(any -> hasOwnServer(context)),
        context);
  }

  private List<GatewayView.BundleStatus> bundles() {
    return Stream.of(context.getBundles())
        .map(
            bundle ->
                new GatewayView.BundleStatus(
                    String.valueOf(bundle.getSymbolicName()),
                    bundle.getVersion().toString(),
                    bundle.getState() == Bundle.ACTIVE))
        .sorted(Comparator.comparing(GatewayView.BundleStatus::name))
        .toList();
  }

  @Deactivate
  void close() {
    stop();
  }
}
