package bms.rules;

import bms.rules.RuleKeys.Position;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** The keys under the former type, for containers that find a form by the type's name. */
@ObjectClassDefinition(
    id = "bms.ps810.rule",
    name = "Output rule (former type)",
    description = "An output line that follows a pack")
public @interface Ps810RuleKeys {
  @AttributeDefinition(required = false, description = "NAME, unless a file or PID gives it")
  String id() default "";

  @AttributeDefinition(description = "The pack to watch")
  String pack();

  @AttributeDefinition(description = "The output line to drive")
  String line();

  @AttributeDefinition(description = "Condition groups; each of them turns the output on")
  String[] trigger();

  @AttributeDefinition(required = false, description = "For each trigger, the group that ends it")
  String[] reset() default {};

  @AttributeDefinition(required = false, description = "Whether on is the line's inactive level")
  boolean activeLow() default false;

  @AttributeDefinition(required = false, description = "Until the conditions say otherwise")
  Position initialState() default Position.OFF;

  @AttributeDefinition(required = false, description = "When the conditions cannot be judged")
  Position safeState() default Position.OFF;

  @AttributeDefinition(required = false, description = "How long an input may be invalid")
  double staleSeconds() default 3;
}
