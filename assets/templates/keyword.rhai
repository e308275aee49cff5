// `value` is the keyword's value in the schema.
// Return true, false, or a failure's message.
fn validate(value, instance) {
    if type_of(instance) != "string" {
        return true;
    }
    if instance.starts_with(`${value}`) {
        return true;
    }
    `"${instance}" does not start with "${value}"`
}

fn help() {
    "A string must start with this text."
}
