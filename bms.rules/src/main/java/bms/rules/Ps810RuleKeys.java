package bms.rules;

import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** The keys under the former type, for containers that find a form by the type's name. */
@ObjectClassDefinition(
    id = "bms.ps810.rule",
    name = "Output rule (former type)",
    description = "An output line that follows a pack")
public interface Ps810RuleKeys extends RuleKeys {}
