package bms.web;

import bms.api.config.OptionalKey;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.AttributeType;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** The keys of {@code bms.web.cfg}. */
@ObjectClassDefinition(name = "Web page", description = "The page, the JSON API and metrics")
public @interface WebKeys {
  @AttributeDefinition(required = false, description = "The address to listen on")
  @OptionalKey(fallback = "127.0.0.1")
  String host();

  @AttributeDefinition(required = false, description = "0 takes any free port")
  @OptionalKey(fallback = "8080")
  int port();

  @AttributeDefinition(
      required = false,
      description = "The names by which browsers know the gateway")
  String[] hostNames() default {};

  @AttributeDefinition(
      required = false,
      description = "A PKCS #12 file with the key and certificate for TLS")
  @OptionalKey(fallback = "")
  String keyStore();

  @AttributeDefinition(
      required = false,
      description = "Of that file",
      type = AttributeType.PASSWORD)
  String keyStorePassword() default "";

  @AttributeDefinition(required = false, description = "Answer other machines without TLS")
  boolean allowPlainHttp() default false;

  @AttributeDefinition(
      required = false,
      description = "Let those who have the token also connect, disconnect and balance")
  boolean commands() default false;
}
