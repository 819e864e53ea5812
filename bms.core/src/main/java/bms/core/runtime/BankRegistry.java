package bms.core.runtime;

import bms.api.bench.PackFactory;
import bms.api.config.Settings;
import bms.api.device.Reading;
import bms.api.pack.Snapshot;
import bms.api.time.Clock;
import bms.core.bank.BankView;
import bms.core.config.BankSettings;
import bms.core.snapshot.PackSnapshot;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Dictionary;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;
import org.osgi.service.cm.Configuration;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;

/**
 * Where strings learn of their bank and of each other. It calls no bank and takes no pack's lock,
 * so no string's cycle waits here.
 */
@Component(service = BankRegistry.class)
public final class BankRegistry {
  /** A bank that asks for {@code joinVolts} and does not run. Without names it holds every pack. */
  private record Pending(List<String> strings, String why) {}

  /** How long a configured string that is not there yet counts as starting. */
  private static final long START_NANOS = Clock.toNanos(10);

  private final Map<String, BankSettings> running = new ConcurrentSkipListMap<>();
  private final Map<String, Pending> pending = new ConcurrentSkipListMap<>();
  private final Map<String, Member> members = new ConcurrentHashMap<>();

  /** By bank, the string that may close. */
  private final Map<String, Member> turns = new ConcurrentHashMap<>();

  /** The packs that were configured at the start, and have neither stopped nor been refused. */
  private final Set<String> expected = ConcurrentHashMap.newKeySet();

  private final AtomicReference<@Nullable Long> firstMissedNanos = new AtomicReference<>();

  /** Packs and banks start in any order, so it looks at the configurations that exist. */
  @Activate
  @SuppressWarnings("JdkObsolete") // Config Admin speaks in dictionaries.
  void activate(BundleContext context) throws IOException, InvalidSyntaxException {
    // Looked up and not referenced, since a reference would stop the packs with Config Admin.
    ServiceReference<ConfigurationAdmin> admin =
        context.getServiceReference(ConfigurationAdmin.class);
    if (admin == null) {
      return;
    }
    Configuration[] all = context.getService(admin).listConfigurations(null);
    for (Configuration each : Objects.requireNonNullElse(all, new Configuration[0])) {
      Dictionary<String, Object> properties = each.getProperties();
      boolean bank = BankCheck.TYPE.equals(each.getFactoryPid());
      if (properties != null && (bank || PackFactory.TYPE.equals(each.getFactoryPid()))) {
        Map<String, Object> keys = new HashMap<>();
        Collections.list(properties.keys()).forEach(key -> keys.put(key, properties.get(key)));
        if (bank) {
          hold(keys, "has not started");
        } else {
          expect(Settings.of(keys).name());
        }
      }
    }
    context.ungetService(admin);
  }

  void expect(String pack) {
    expected.add(pack);
  }

  void expectNoLonger(String pack) {
    expected.remove(pack);
  }

  /** Stands for a string that does not run. Starting or not, it permits no current. */
  Snapshot absent(String string, Reading lost) {
    long nanos = lost.timeNanos();
    if (expected.contains(string)) {
      firstMissedNanos.compareAndSet(null, nanos);
      if (nanos - Objects.requireNonNull(firstMissedNanos.get()) < START_NANOS) {
        return PackSnapshot.unread(string, "", nanos);
      }
    }
    return PackSnapshot.refused(string, lost, "no such string runs");
  }

  /** Holds back the strings of settings that are not in force, if they try to set the key. */
  void hold(Map<String, ?> properties, String why) {
    List<String> strings = new ArrayList<>();
    boolean joins = false;
    for (Map.Entry<String, ?> entry : properties.entrySet()) {
      String key = entry.getKey().toLowerCase(Locale.ROOT);
      joins |= key.matches(".*join.*|j.*volts?");
      if (key.equals("packs")) {
        Object value = entry.getValue() instanceof Object[] it ? List.of(it) : entry.getValue();
        strings.addAll(List.of(String.valueOf(value).split("[^\\w.-]+", 0)));
      }
    }
    strings.removeIf(String::isEmpty);
    String bank = Settings.of(properties).name();
    if (joins) {
      pending.put(bank, new Pending(strings, "it waits for its bank " + bank + ", which " + why));
    } else {
      pending.remove(bank);
    }
  }

  void run(BankSettings bank) {
    running.put(bank.name(), bank);
    pending.remove(bank.name());
  }

  void stop(String bank) {
    running.remove(bank);
    pending.remove(bank);
  }

  /** The snapshot must come at once. */
  Member add(String pack, Supplier<Snapshot> snapshot) {
    Member member = new Member(pack, snapshot);
    members.put(pack, member);
    return member;
  }

  /** Of two banks that list it, as during a rename, the stricter one counts. */
  private @Nullable BankSettings bankOf(String pack) {
    BankSettings strictest = null;
    for (BankSettings bank : running.values()) {
      if (bank.strings().contains(pack)
          && (strictest == null || window(bank) < window(strictest))) {
        strictest = bank;
      }
    }
    return strictest;
  }

  private static double window(BankSettings bank) {
    return bank.joinVolts().orElse(Double.POSITIVE_INFINITY);
  }

  /** While a string that it lists is not read, an unlisted pack may be that one, renamed. */
  private boolean isComplete(BankSettings bank) {
    return bank.strings().stream()
        .map(members::get)
        .allMatch(it -> it != null && it.snapshot.get().reading().hasValues());
  }

  /** A running pack, whether or not a bank lists it. */
  final class Member {
    private final String name;
    private final Supplier<Snapshot> snapshot;
    private volatile boolean waiting;

    private Member(String name, Supplier<Snapshot> snapshot) {
      this.name = name;
      this.snapshot = snapshot;
    }

    /**
     * For each cycle. It takes the turn if that is wanted and free, and else gives it up.
     *
     * @param remembered the bank whose {@code joinVolts} the pack has last known; empty if none
     */
    BankView look(String remembered, boolean wantsTurn, long nanos) {
      BankSettings bank = bankOf(name);
      String claimed = bank != null && wantsTurn ? bank.name() : "";
      turns.entrySet().removeIf(it -> it.getValue().equals(this) && !it.getKey().equals(claimed));
      if (bank == null || bank.joinVolts().isEmpty()) {
        for (Pending each : pending.values()) {
          if (each.strings().isEmpty() || each.strings().contains(name)) {
            return new BankView.Unknown(each.why());
          }
        }
      }
      if (bank == null) {
        return unlisted(remembered);
      }
      // The turn is taken first, so that the snapshots show all that its last holder has closed.
      boolean hasTurn = wantsTurn && takeTurn(claimed);
      List<Snapshot> others = new ArrayList<>();
      Set<String> waitingOnes = new HashSet<>();
      for (String string : bank.strings()) {
        Member other = members.get(string);
        if (other == null) {
          others.add(absent(string, Reading.at(nanos).build()));
        } else if (!string.equals(name)) {
          others.add(other.snapshot.get());
          if (other.waiting) {
            waitingOnes.add(string);
          }
        }
      }
      return new BankView.Member(
          bank.name(), bank.joinVolts().orElse(Double.NaN), others, waitingOnes, hasTurn);
    }

    /** A pack that has stopped holds no turn. */
    private boolean takeTurn(String bank) {
      return equals(
          turns.merge(
              bank,
              this,
              (holder, next) -> holder.equals(members.get(holder.name)) ? holder : next));
    }

    private BankView unlisted(String remembered) {
      BankSettings former = running.get(remembered);
      if (remembered.isEmpty() || (former != null && isComplete(former))) {
        return BankView.ALONE;
      }
      return new BankView.Unknown(
          "it waits for its bank "
              + remembered
              + (former == null
                  ? ", which does not run; to end that rule, run the bank once without joinVolts"
                  : ", which lists it no longer and misses a string; correct the bank's packs"));
    }

    void setWaiting(boolean now) {
      waiting = now;
    }

    /** Once its outputs are open. */
    void remove() {
      expectNoLonger(name);
      members.remove(name, this);
    }
  }
}
