package bms.transport.socketcan;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** The keys of {@code bms.socketcan-NAME.cfg}. */
@ObjectClassDefinition(
    id = "bms.socketcan",
    name = "CAN bus",
    description = "One Linux CAN interface")
public @interface SocketcanKeys {
  @AttributeDefinition(required = false, description = "NAME, unless a file or PID gives it")
  String id() default "";

  /** The key is {@code interface}, a Java keyword. OSGi drops the dollar sign. */
  @AttributeDefinition(name = "Interface", description = "Such as can0")
  String interface$();
}
