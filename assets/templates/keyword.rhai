// `value` is what the schema gives the keyword, and `instance` is what is judged.
// Return true, false, or the message of a failure.
fn validate(value, instance) {
    if type_of(instance) != "string" || instance.starts_with(value) {
        return true;
    }
    `"${instance}" does not start with "${value}"`
}

fn help() {
    "A string must start with this text."
}
