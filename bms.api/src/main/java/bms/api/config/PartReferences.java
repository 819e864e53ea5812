package bms.api.config;

import bms.api.Named;
import java.util.List;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * Checked settings that name other services. {@link ConfiguredPart} holds back an edit that newly
 * names an absent service, so that a typing error stops nothing.
 */
@ConsumerType
public interface PartReferences {
  /** An empty name stands for a key that is not set. */
  List<Reference> references();

  /** One key, and the service that it names. */
  record Reference(String key, Class<? extends Named> type, String name) {}
}
